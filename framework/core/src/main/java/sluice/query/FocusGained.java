package sluice.query;

import sluice.store.Action;

/** The user has come back to the application, so observed stale queries reload. An FX store dispatches it itself. */
public record FocusGained() implements Action {}
