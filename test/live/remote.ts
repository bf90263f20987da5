/** These tests write to a real repository, and so run only when one is named. See docs/hosts.md. */
export function liveRemote<Provider extends string>(provider: Provider) {
  const [url = '', token, apiUrl] = ['URL', 'TOKEN', 'API_URL'].map(
    (name) => process.env[`GALLEY_LIVE_${provider.toUpperCase()}_${name}`] || undefined,
  );
  return { provider, url, token, apiUrl };
}
