package sluice.form;

import static sluice.async.None.NONE;

import java.util.function.BiConsumer;
import java.util.function.Consumer;
import sluice.async.None;
import sluice.store.Action;
import sluice.store.Reply;
import sluice.store.Store;
import sluice.store.internal.Instruction;

/** An instruction about one draft. It never shows what was entered. */
final class FormCommand<T> implements Instruction<T> {
    private final String type;
    private final String subject;
    private final BiConsumer<Store, Reply<T>> work;

    FormCommand(String type, String subject, BiConsumer<Store, Reply<T>> work) {
        this.type = type;
        this.subject = subject;
        this.work = work;
    }

    /** Returns an action in which each dispatch applies at once, so that it can read what it has written. */
    static Action of(String type, String subject, Consumer<Store> work) {
        return new FormCommand<None>(type, subject, (store, reply) -> {
            work.accept(store);
            reply.complete(NONE);
        });
    }

    @Override
    public String actionType() {
        return type;
    }

    @Override
    public void execute(Store store, Reply<T> reply) {
        work.accept(store, reply);
    }

    @Override
    public String toString() {
        return type + "(" + subject + ")";
    }
}
