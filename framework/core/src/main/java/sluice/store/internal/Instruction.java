package sluice.store.internal;

import org.jspecify.annotations.Nullable;
import sluice.store.Command;

/** A command by which Sluice keeps its own books. It executes even if an application's reducer throws on it. */
public interface Instruction<R extends @Nullable Object> extends Command<R> {}
