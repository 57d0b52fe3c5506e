#!/bin/sh
# Dumps every database that the owner has on one server. The PG* variables say which server.
set -eu
folder=${1:?Usage: backup.sh NEW_FOLDER}
export PGUSER="${PGUSER:-terrace}" PGDATABASE="${PGDATABASE:-terrace}"
ask() { psql --no-psqlrc --no-align --tuples-only --command "$1"; }

if [ -e "$folder" ]; then
  echo "$folder is already there." >&2
  exit 1
fi
# It gets its name only once it is complete.
draft="${folder%/}.partial"
umask 077
rm -rf "$draft"
mkdir -p "$draft"

# The restricted login belongs to the server, so no dump has it, but their grants name it.
ask "SELECT rolname FROM pg_roles
  WHERE rolname ~ '^terrace_[0-9a-f]+_tenant\$' AND pg_has_role(oid, 'MEMBER')" >"$draft/logins"
ask "SELECT datname FROM pg_database
  WHERE pg_get_userbyid(datdba) = current_user AND NOT datistemplate" >"$draft/databases"

while read -r database; do
  pg_dump --format=custom --file="$draft/$database.dump" "$database"
  echo "Dumped $database"
done <"$draft/databases"
mv "$draft" "$folder"
