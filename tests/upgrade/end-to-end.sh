#!/usr/bin/env bash
# Makes an app with release 885a072, adds a feature and rows, upgrades it with this checkout, and
# sees that it passes its checks and serves those rows. Too slow for `npm test`.
# Usage: tests/upgrade/end-to-end.sh sample|blank|clone NEW_FOLDER
set -euxo pipefail
kind=$1
here=$(cd "$(dirname "$0")/../.." && pwd)
export PORT=${PORT:-3000}
terrace() { npm run -s terrace -- "$@" --json; }
field() { node -p "JSON.parse(require('fs').readFileSync(0))$1"; }

mkdir "$2" && cd "$2"
git clone -q --no-checkout "$here" release
git -C release checkout -q -b old 885a072
if [ "$kind" = clone ]; then
  mv release app
else
  ln -s "$here/node_modules" release/node_modules
  node release/cli/new/bin.js new app $([ "$kind" = blank ] && echo --blank)
  git init -q app
fi
cd app

node "$here/tests/upgrade/add-a-feature.js"
terrace migrate new add-projects
npm run -s format
terrace migrate
terrace seed --tenants 1
echo "export default (db) => db.project.create({ data: { name: 'Old project' } })" >.terrace/row.ts
terrace run .terrace/row.ts --tenant t1
key=$(terrace key create t1 --role member | field .key)
npx next typegen
git add -A
git -c user.name=Test -c user.email=test@example.com commit -qm 'Add projects'

(app=$PWD && cd "$here" && npm run -s terrace -- upgrade "$app")

npm ci --no-audit
npm run -s check
terrace migrate
written=$(terrace migrate new nothing)
[ "$(field .isEmpty <<<"$written")" = true ]
rm -r "$(dirname "$(field .path <<<"$written")")"

node scripts/launch.js dev &
trap "kill $!; wait" EXIT
get() {
  curl -fsS --retry 60 --retry-delay 2 --retry-connrefused -H "Host: t1.localhost:$PORT" \
    -H "Authorization: Bearer $key" "http://127.0.0.1:$PORT/api/v1/$1"
}
[ "$(get projects | field '.data[0].name')" = 'Old project' ]
[ "$kind" = blank ] || [ "$(get invoices | field .data.length)" -gt 0 ]
