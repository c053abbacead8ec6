package sluice.query;

import sluice.store.Action;

/** No window of the application has the focus, until the next {@link FocusGained}. An FX store dispatches it itself. */
public record FocusLost() implements Action {}
