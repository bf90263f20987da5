// The block editor's "Live site" panel: the post's state, and "Send to live".
((post, wp) => {
  const { __ } = wp.i18n;
  const { createElement: element, useEffect, useState } = wp.element;
  const { Button, ExternalLink } = wp.components;
  // WordPress 6.6 moved the panel.
  const Panel = wp.editor?.PluginDocumentSettingPanel ?? wp.editPost.PluginDocumentSettingPanel;
  const PLUGIN = 'galley-send-to-live';
  const PANEL = 'live-site';
  const POLL_MS = { waiting: 3000, otherwise: 30000 };
  const path = `/galley-editor/v1/posts/${post.id}`;

  const editor = () => wp.data.select('core/editor');
  const isSaving = () => editor().isSavingPost() || wp.data.select('core/edit-post').isSavingMetaBoxes();
  const isUnsaved = () => editor().isEditedPostDirty() || editor().isEditedPostNew();
  const savedText = () => {
    const { title, content, excerpt } = editor().getCurrentPost();
    return JSON.stringify([title, content, excerpt]);
  };

  /** Resolves once neither the post nor its meta boxes, which start a moment later, are being saved. */
  async function savingEnds() {
    do await new Promise((resolve) => setTimeout(resolve, 100));
    while (isSaving());
  }

  /**
   * The site refuses to send a text other than the one that this tab has `seen`. That moves on only with this tab's own
   * saves, and never with what polling finds.
   */
  let seen = { digest: post.seen, text: undefined };
  let asked = Promise.resolve();

  /** One request at a time, so that a slow answer never replaces a later one. */
  function ask(method) {
    const answer = asked.then(async () => {
      const text = savedText();
      seen.text ??= text;
      if (method === 'GET' || text !== seen.text) {
        const state = await wp.apiFetch({ path });
        if (text !== seen.text) seen = { digest: state.digest, text };
        if (method === 'GET') return state;
      }
      return wp.apiFetch({ path, method, data: { seen: seen.digest } });
    });
    asked = answer.catch(() => {});
    return answer;
  }

  async function saveAndSend() {
    if (isSaving()) await savingEnds();
    if (isUnsaved()) {
      if (!editor().isPostSavingLocked()) await wp.data.dispatch('core/editor').savePost();
      await savingEnds();
      if (isUnsaved() || editor().didPostSaveRequestFail())
        throw new Error(__('It could not be saved, so it was not sent.', 'galley-bridge'));
    }
    return ask('POST');
  }

  function useLiveState(saving) {
    const [state, setState] = useState();
    const [problem, setProblem] = useState('');
    const isWaiting = state?.state === 'waiting';
    useEffect(() => {
      if (saving) return;
      const show = (answer) => {
        setState(answer);
        setProblem('');
      };
      const load = () => document.hidden || ask('GET').then(show, ({ message }) => setProblem(message));
      const timer = setInterval(load, isWaiting ? POLL_MS.waiting : POLL_MS.otherwise);
      document.addEventListener('visibilitychange', load);
      load();
      return () => {
        clearInterval(timer);
        document.removeEventListener('visibilitychange', load);
      };
    }, [saving, isWaiting]);
    return { state, setState, problem };
  }

  function Standing({ state, isDirty }) {
    const paragraph = (text, key) => element('p', { key }, text);
    const hasNewEdits = isDirty && state.state !== 'changed' && state.state !== 'ignored';
    return element(
      'div',
      { className: 'galley-panel', role: 'status' },
      element('span', { className: `galley-state galley-state-${state.state}` }, state.label),
      [state.text, ...state.problems].filter(Boolean).map(paragraph),
      hasNewEdits && paragraph(__('That is the saved version. You have unsaved changes.', 'galley-bridge')),
      state.details &&
        element('details', null, element('summary', null, __('For an administrator', 'galley-bridge')), state.details),
    );
  }

  function LiveSite() {
    const { saving, isDirty, isThisPost } = wp.data.useSelect(
      (select) => ({
        saving: select('core/editor').isSavingPost() || select('core/edit-post').isSavingMetaBoxes(),
        isDirty: select('core/editor').isEditedPostDirty(),
        // The editor can go on to a template or a pattern without loading another screen.
        isThisPost: select('core/editor').getCurrentPostId() === post.id,
      }),
      [],
    );
    const [sending, setSending] = useState(false);
    const [refusal, setRefusal] = useState('');
    const { state, setState, problem } = useLiveState(saving || !isThisPost);
    if (!isThisPost) return null;

    const send = () => {
      setSending(true);
      setRefusal('');
      saveAndSend()
        .then(setState, ({ message }) => setRefusal(message))
        .finally(() => setSending(false));
    };
    const canSend = state && state.state !== 'ignored' && (state.canSend || isDirty);
    const label = isDirty ? __('Save and send to live', 'galley-bridge') : __('Send to live', 'galley-bridge');
    const button = { variant: 'secondary', isBusy: sending, disabled: sending || !canSend, onClick: send };
    return element(
      Panel,
      { name: PANEL, title: __('Live site', 'galley-bridge') },
      element(
        'div',
        { className: 'galley-panel' },
        state && element(Standing, { state, isDirty }),
        (refusal || problem) && element('p', { className: 'galley-error', role: 'alert' }, refusal || problem),
        element(Button, button, label),
        canSend &&
          state.needsApproval &&
          element('p', { className: 'description' }, __('Somebody will have to approve it.', 'galley-bridge')),
        state?.url && element(ExternalLink, { href: state.url }, __('View on the live site', 'galley-bridge')),
      ),
    );
  }

  /** WordPress starts a plugin's panel closed. It is opened once, and after that stays as the user leaves it. */
  function useOpenAtFirst() {
    useEffect(() => {
      if (wp.data.select('core/preferences').get(PLUGIN, 'wasOpened')) return;
      wp.data.dispatch('core/preferences').set(PLUGIN, 'wasOpened', true);
      const store = editor().isEditorPanelOpened ? 'core/editor' : 'core/edit-post';
      const name = `${PLUGIN}/${PANEL}`;
      if (!wp.data.select(store).isEditorPanelOpened(name)) wp.data.dispatch(store).toggleEditorPanelOpened(name);
    }, []);
  }

  wp.plugins.registerPlugin(PLUGIN, {
    icon: null,
    render() {
      useOpenAtFirst();
      return element(LiveSite);
    },
  });
})(window.galleyPost, window.wp);
