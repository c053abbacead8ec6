package sluice.store.internal;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import sluice.store.Action;
import sluice.store.Command;
import sluice.store.Reply;
import sluice.store.Store;

/**
 * A command by which Sluice keeps its own books, in sight of middleware and tools. It executes even if an application's
 * reducer throws on it. Not a record, so that no tool finds what its work holds.
 */
public final class Instruction<R extends @Nullable Object> implements Command<R> {
    private final String type;
    private final @Nullable Object subject;
    private final BiConsumer<Store, Reply<R>> work;

    /** Takes as {@code subject} what a log may show beside the type. */
    public Instruction(String type, @Nullable Object subject, BiConsumer<Store, Reply<R>> work) {
        this.type = type;
        this.subject = subject;
        this.work = work;
    }

    /** Returns an action in which each dispatch applies at once, so that it can read what it has written. */
    public static Action of(String type, @Nullable Object subject, Consumer<Store> work) {
        return new Instruction<@Nullable Object>(type, subject, (store, reply) -> {
            work.accept(store);
            reply.complete(null);
        });
    }

    public static Action of(String type, Consumer<Store> work) {
        return of(type, null, work);
    }

    @Override
    public String actionType() {
        return type;
    }

    @Override
    public void execute(Store store, Reply<R> reply) {
        work.accept(store, reply);
    }

    @Override
    public String toString() {
        return subject == null ? type : type + "(" + subject + ")";
    }
}
