// Words for the files of cases.

export const owners = ['owner']
export const admins = [...owners, 'admin']
export const writers = [...admins, 'member']
export const everyone = [...writers, 'viewer', 'auditor']

export const none = () => ({})
export const the = (thing) => async (make) => ({ id: await make[thing]() })
