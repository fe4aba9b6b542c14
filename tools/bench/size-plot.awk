# Draw size against quality as SVG.
# Each line is: PANEL FORMAT LEVEL PERCENT DECIBELS, grouped by panel and then by format, with rising levels.

function x_of(panel, percent) { return LEFT + (panel - 1) * (WIDTH + LEFT) + percent / 100 * WIDTH }
function y_of(panel, db) { return TOP + (high[panel] - db) / (high[panel] - low[panel]) * HEIGHT }

function text(x, y, anchor, words, style) {
    printf "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\"%s>%s</text>\n", x, y, anchor, style, words
}

function grid_line(x1, y1, x2, y2) {
    printf "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"#ddd\"/>\n", x1, y1, x2, y2
}

function draw_axes(panel,    value) {
    low[panel] = int(low[panel] / STEP) * STEP
    high[panel] = int(high[panel] / STEP + 1) * STEP
    for (value = 0; value <= 100; value += 20) {
        grid_line(x_of(panel, value), TOP, x_of(panel, value), TOP + HEIGHT)
        text(x_of(panel, value), TOP + HEIGHT + 16, "middle", value "%")
    }
    for (value = low[panel]; value <= high[panel]; value += STEP) {
        grid_line(x_of(panel, 0), y_of(panel, value), x_of(panel, 100), y_of(panel, value))
        text(x_of(panel, 0) - 6, y_of(panel, value) + 4, "end", value " dB")
    }
    text(x_of(panel, 50), TOP - 14, "middle", titles[panel], " font-weight=\"bold\"")
    text(x_of(panel, 50), TOP + HEIGHT + 34, "middle", "Size, where 100% is 8 bits a pixel")
}

function draw_point(i,    x, y, paint) {
    x = x_of(panels[i], percents[i])
    y = y_of(panels[i], decibels[i])
    paint = COLORS[color_of[formats[i]]]
    if (levels[i])
        printf "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"%s\" stroke-width=\"2\"/>\n", last_x, last_y, x, y, paint
    else
        text(x, y - 9, x > x_of(panels[i], 90) ? "end" : "middle", formats[i], " fill=\"" paint "\" font-weight=\"bold\"")
    printf "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" fill=\"%s\"/>\n", x, y, paint
    if (levels[i] in LABELLED)
        text(x + 4, y + 13, "start", levels[i], " fill=\"" paint "\" font-size=\"10\"")
    last_x = x
    last_y = y
}

BEGIN {
    FS = "\t"
    LEFT = 56; TOP = 36; WIDTH = 380; HEIGHT = 320; STEP = 4
    split("#0072b2 #d55e00 #009e73", COLORS, " ")
    LABELLED[40]; LABELLED[60]; LABELLED[80]; LABELLED[100]
}

{
    if ($1 != titles[nb_panels]) {
        titles[++nb_panels] = $1
        low[nb_panels] = high[nb_panels] = $5
    }
    if (!($2 in color_of)) color_of[$2] = ++nb_colors
    if ($5 < low[nb_panels]) low[nb_panels] = $5
    if ($5 > high[nb_panels]) high[nb_panels] = $5
    panels[NR] = nb_panels; formats[NR] = $2; levels[NR] = $3 + 0; percents[NR] = $4; decibels[NR] = $5
}

END {
    printf "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"12\">\n",
        nb_panels * (WIDTH + LEFT) + 24, TOP + HEIGHT + 46
    print "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>"
    for (panel = 1; panel <= nb_panels; panel++) draw_axes(panel)
    for (i = 1; i <= NR; i++) draw_point(i)
    print "</svg>"
}
