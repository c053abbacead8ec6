package sluice.store;

import java.util.List;

record Batch(List<Action> actions) implements Action {}
