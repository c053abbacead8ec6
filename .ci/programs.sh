# What the checks of outside programs share. They set $outside, a scratch folder.

# Starts a program, waits for its window, types (a space is a pause), closes it, and expects the program to end well by itself.
# With loads=FOLDER it first waits until the program has saved a query there.
opens() {
  local title=$1 keys=$2 program window bursts burst
  shift 2
  timeout 400 "$@" &
  program=$!
  # Not --sync: a search dies if any window goes while it walks them.
  until window=$(xdotool search --onlyvisible --name "^$title\$"); do
    kill -0 "$program" 2>/dev/null || { echo "The program ended without showing '$title'." >&2 && exit 1; }
    sleep 0.5
  done
  sleep 3 # For it to have connections open when it is closed.
  until [ -z "${loads:-}" ] || grep -rqsE '"loadedAt"|"complete":true' "$loads"; do
    kill -0 "$program" 2>/dev/null || { echo "'$title' has saved nothing in $loads." >&2 && exit 1; }
    sleep 0.5
  done
  IFS=' ' read -r -d '' -a bursts < <(printf '%s\0' "$keys")
  for burst in "${bursts[@]}"; do
    xdotool windowactivate --sync "$window" type --delay 50 "$burst"
    sleep 5
  done
  xdotool windowactivate --sync "$window" key alt+F4
  wait "$program"
}

# Copies the contacts application, with the plugins that the manual gives it.
copy_contacts() {
  cp -r src-assembly/src/it/contacts "$outside"
  awk '/^```xml/ {inside = 1; next} /^```/ {inside = 0} inside' docs/guides/shipping.md >"$outside/plugins.xml"
  sed -i "/shipping.md go here/r $outside/plugins.xml" "$outside/contacts/pom.xml"
}

packaging_steps() {
  awk '/^```sh/ {inside = 1; next} /^```/ {inside = 0} inside' docs/guides/shipping.md
}

# Signs in and searches. The second launch gets no keys: its token is the keychain's, and its search that of SQLite.
contacts_outlast_a_restart() {
  opens Contacts $'ann\tsecret\r ada' "$@" >"$outside/first" </dev/null
  grep -q 'searched: ada' "$outside/first"
  opens Contacts " " "$@" >"$outside/second" </dev/null
  grep -q 'searched: ada' "$outside/second"
}
