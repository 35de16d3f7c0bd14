export async function ast() {}
