package sluice.async.internal.outbox;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import sluice.store.State;

/** A worker that can tell beforehand which files it uploads. */
public interface Uploader<A extends @Nullable Object> {
    /** Returns them, on a background thread. */
    List<Path> filesOf(A argument, State state);
}
