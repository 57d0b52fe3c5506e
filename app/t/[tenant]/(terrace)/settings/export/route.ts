import { exportWorkspace } from '@/lib/terrace/management/archives/own-workspace'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { unlessDown } from '@/lib/terrace/transport/web/current-downtime'
import { download } from '@/lib/terrace/transport/web/download'

export async function GET(): Promise<Response> {
  return download(await unlessDown(async () => exportWorkspace(await currentCaller())))
}
