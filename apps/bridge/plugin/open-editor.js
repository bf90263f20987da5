// Names this tab in the editor's requests, says when a deploy has changed what it holds, and asks before a save over that.
((settings, wp) => {
  const { __, _n, sprintf } = wp.i18n;
  const POLL_MS = 15000;
  const PATIENCE_MS = 5000;
  const NOTICE = 'galley-outdated';
  const accepted = new Set();
  let { token } = settings;
  let changes = [];
  let shown = '';

  const postId = () => Number(document.getElementById('post_ID')?.value);
  const classicForm = () => document.querySelector('form#post');

  function whatHappened({ title, removed }) {
    const name = title || __('(no title)', 'galley-bridge');
    /* translators: %s: a post's title. */
    if (removed) return sprintf(__('A deploy removed “%s” after you opened it.', 'galley-bridge'), name);
    /* translators: %s: a post's title. */
    return sprintf(__('A deploy changed “%s” after you opened it.', 'galley-bridge'), name);
  }

  async function check() {
    try {
      const body = new URLSearchParams({ galley_tab: token });
      const answer = await (
        await fetch(settings.url, { method: 'POST', body, signal: AbortSignal.timeout?.(PATIENCE_MS) })
      ).json();
      if (Array.isArray(answer)) changes = answer;
    } catch {
      // Offline or signed out. A save still goes ahead, and the bridge sees for itself that it is stale.
    }
    // The post editor also fetches posts that it only shows, such as those of a query loop.
    announce(changes.filter(({ id }) => !postId() || id === postId()));
  }

  function announce(relevant) {
    const writes = relevant.map(({ write }) => write).join();
    if (writes === '' || writes === shown) return;
    shown = writes;
    const rest = relevant.length - 3;
    /* translators: %d: a number of posts. */
    const more =
      rest > 0 ? [sprintf(_n('It changed %d more.', 'It changed %d more.', rest, 'galley-bridge'), rest)] : [];
    const advice = __(
      'Reload to get the current version. If you save first, your copy replaces it until Galley merges the two.',
      'galley-bridge',
    );
    const text = [...relevant.slice(0, 3).map(whatHappened), ...more, advice].join(' ');
    if (classicForm()) showClassicNotice(text);
    else showNotice(text);
  }

  function showNotice(text) {
    const actions = [{ label: __('Reload', 'galley-bridge'), onClick: () => location.reload() }];
    // WordPress reads a notice out by way of innerHTML.
    wp.a11y.speak(wp.escapeHtml.escapeHTML(text));
    wp.data?.dispatch('core/notices')?.createWarningNotice(text, { id: NOTICE, actions, speak: false });
  }

  function showClassicNotice(text) {
    const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
    const notice = make('div', { id: NOTICE, className: 'notice notice-warning' });
    notice.setAttribute('role', 'alert');
    const link = make('a', { href: location.href.split('#')[0], text: __('Reload', 'galley-bridge') });
    notice.appendChild(make('p')).append(`${text} `, link);
    document.getElementById(NOTICE)?.remove();
    classicForm().before(notice);
  }

  function maySaveOver(change) {
    if (!change || accepted.has(change.write)) return true;
    const question = change.removed
      ? __('Save anyway?', 'galley-bridge')
      : __('Save anyway? Your copy then replaces the deployed version until Galley merges the two.', 'galley-bridge');
    if (!window.confirm(`${whatHappened(change)}\n\n${question}`)) return false;
    accepted.add(change.write);
    return true;
  }

  /** WordPress backs unsaved work up in the browser, and offers it after a reload. To restore it is to be the old tab again. */
  function followBackup() {
    const key = `galley-tab-${postId()}`;
    const readBackup = () => sessionStorage.getItem(`wp-autosave-block-editor-post-${postId()}`);
    const [earlier, backup] = [sessionStorage.getItem(key), readBackup()];
    window.addEventListener('pagehide', () => {
      if (!earlier || !backup || backup !== readBackup()) sessionStorage.setItem(key, token);
    });
    if (!earlier) return;
    const resume = () => {
      token = earlier;
      classicForm()?.elements.galley_tab.setAttribute('value', token);
      check();
    };
    document.querySelector('#local-storage-notice .restore-backup')?.addEventListener('click', resume);
    if (!backup) return;
    const { content } = JSON.parse(backup);
    const resumeIfRestored = () => {
      const editor = wp.data?.select('core/editor');
      if (token === earlier || !editor || editor.getCurrentPost().content === content) return;
      if (editor.getEditedPostContent() === content) resume();
    };
    // The block editor announces no restore, so its result has to be recognised.
    document.addEventListener('click', ({ target }) => target.closest('button') && setTimeout(resumeIfRestored), true);
  }

  wp.apiFetch.use(async (options, next) => {
    // Another host would refuse a header that it does not know.
    if (options.url && new URL(options.url, location.href).origin !== location.origin) return next(options);
    const route = options.path?.split('?')[0].replace(/^\/?/, '/');
    if (/^(POST|PUT|PATCH)$/i.test(options.method) && route && !route.endsWith('/autosaves')) {
      await check();
      if (!maySaveOver(changes.find((change) => change.route === route))) {
        throw {
          code: 'galley_outdated',
          message: __('Nothing was saved. Your changes are still in this tab.', 'galley-bridge'),
        };
      }
    }
    return next({ ...options, headers: { ...options.headers, 'X-Galley-Tab': token } });
  });

  document.addEventListener('DOMContentLoaded', () => {
    window.jQuery?.(document).on('heartbeat-send', (_event, data) => {
      data.galley_tab = token;
    });
    // At the click, since WordPress disables the buttons as soon as the form is submitted.
    classicForm()?.addEventListener(
      'click',
      (event) => {
        if (!event.target.matches('#publish, #save-post') || maySaveOver(changes.find(({ id }) => id === postId())))
          return;
        event.preventDefault();
        event.stopPropagation();
      },
      true,
    );
    const checkIfVisible = () => document.hidden || check();
    setInterval(checkIfVisible, POLL_MS);
    document.addEventListener('visibilitychange', checkIfVisible);
    if (postId()) followBackup();
  });
})(window.galleyTab, window.wp);
