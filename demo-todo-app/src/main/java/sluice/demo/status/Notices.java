package sluice.demo.status;

import static java.util.Objects.requireNonNullElse;

import sluice.async.AsyncAction;
import sluice.async.Outbox;
import sluice.async.RetryHint;
import sluice.collection.EntitySelector;
import sluice.http.DecodeException;
import sluice.http.StatusException;
import sluice.store.Action;
import sluice.store.Feature;
import sluice.store.Slice;

/** The problem that the user has not dismissed yet. Usable on any thread. */
public final class Notices {
    static final Slice<String> TEXT = Slice.of("notice", "")
            .on(
                    AsyncAction.anyRejected(),
                    (text, failed) -> failed.action().name().startsWith("todo/")
                            ? "A change was undone. " + plainly(failed.error())
                            : text);

    /** What the store needs for notices. */
    public static final Feature FEATURE = TEXT;

    /** The writes that hold up the others, until the user decides about them. */
    public static final EntitySelector<String, Outbox.Unsent> STUCK =
            Outbox.unsent().where(Outbox.Unsent::stuck);

    private Notices() {}

    /** Returns the action that shows an error. */
    public static Action show(Throwable error) {
        return TEXT.set(plainly(error));
    }

    /** Puts an error in words for the user. */
    public static String plainly(Throwable error) {
        if (error instanceof StatusException refused) {
            return refused.status() == 404
                    ? "The server could not find it (404)."
                    : "The server answered with an error (" + refused.status() + ").";
        }
        if (error instanceof DecodeException) {
            return "The server's answer could not be read.";
        }
        if (error instanceof RetryHint hint && hint.isUnreachable()) {
            return "The server cannot be reached.";
        }
        return requireNonNullElse(error.getMessage(), error.toString());
    }
}
