# shellcheck shell=bash
# Finds the commands in a page of the manual.

# commands_of PAGE: a command a line, and an empty line after each example.
commands_of() {
    awk '/^(```sh|@example)/    { inside = 1; next }
         /^```./                { other = 1; next }
         /^(```|@end example)$/ { if (inside) print ""; other = !inside && !other; inside = 0; next }
         inside && sub(/\\$/, "") { printf "%s", $0; next }
         inside && NF           { print; next }
         !inside && !other {
             for (rest = $0; match(rest, /`[^`]*`/); rest = substr(rest, RSTART + RLENGTH)) {
                 span = substr(rest, RSTART + 1, RLENGTH - 2)
                 # A span counts if it is a whole command: one that ends in the name of a file.
                 if (span ~ /^(\.\/)?(ffmpeg .*-i [^ ]+ |ffplay |ffprobe )(.* )?[^ ]+\.[A-Za-z][A-Za-z0-9]*$/ && span !~ /\.\.\./)
                     print span "\n"
             }
         }' "$1"
}
