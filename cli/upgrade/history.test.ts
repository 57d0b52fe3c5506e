import { expect, test } from 'vitest'
import { appIn, setUpFolders } from '@/tests/upgrade/apps'
import { readCommit } from './git'
import { closestCommit } from './history'

const newFolder = setUpFolders()

test('a copy with no record is traced to its commit, but not by a history that may begin too late', () => {
  const [terrace, shallow, copy] = [1, 2, 3].map(() => appIn(newFolder()))
  terrace.git('init')
  for (const files of [{ a: '1', b: '1', c: '1' }, { a: '2' }, { b: '2' }, { c: '2' }])
    terrace.commit(files)
  shallow.git('clone', '--depth=1', `file://${terrace.folder}`, '.')
  copy.git('init')
  copy.commit({ a: '2', b: 'mine', c: '1' })

  const originIn = ({ folder }) =>
    closestCommit(folder, readCommit(copy.folder, 'HEAD'), copy.folder)
  expect(originIn(terrace)).toEqual(readCommit(terrace.folder, 'HEAD~2'))
  expect(originIn(shallow)).toBeUndefined()
})
