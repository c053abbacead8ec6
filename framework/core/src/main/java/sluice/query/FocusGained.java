package sluice.query;

import sluice.store.Action;

/**
 * A window has the focus back, so observed stale queries reload; see {@link Query#reloadOn}. An FX store dispatches it
 * itself.
 */
public record FocusGained() implements Action {}
