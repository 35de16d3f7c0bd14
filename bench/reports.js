export async function reports() {}
