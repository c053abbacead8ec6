package sluice.query;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import sluice.query.Layer.Edit;

/** What has been confirmed since a load's request went out, and so may be missing from its reply. Immutable. */
final class Meanwhile<R> {
    /** Changes up to this revision came before the request. */
    final long since;

    final int count;
    private final @Nullable Meanwhile<R> earlier;
    private final @Nullable Edit<R> edit;
    /** Whether the data was set as a whole, which makes the reply too old to be of any use. */
    final boolean replaced;

    private Meanwhile(long since, @Nullable Meanwhile<R> earlier, @Nullable Edit<R> edit, boolean replaced) {
        this.since = since;
        this.count = earlier == null ? 0 : earlier.count + 1;
        this.earlier = earlier;
        this.edit = edit;
        this.replaced = replaced;
    }

    static <R> Meanwhile<R> since(long revision) {
        return new Meanwhile<>(revision, null, null, false);
    }

    Meanwhile<R> plus(Edit<R> next) {
        return replaced || next.revision() <= since ? this : new Meanwhile<>(since, this, next, false);
    }

    Meanwhile<R> replaced() {
        return new Meanwhile<>(since, null, null, true);
    }

    Optional<R> over(R reply) {
        Deque<Edit<R>> inOrder = new ArrayDeque<>();
        for (Meanwhile<R> link = this; link != null && link.edit != null; link = link.earlier) {
            inOrder.push(link.edit);
        }
        Optional<R> data = Optional.of(reply);
        for (Edit<R> next : inOrder) {
            data = next.applyTo(data);
        }
        return data;
    }

    @Override
    public String toString() {
        return "changes since revision " + since;
    }
}
