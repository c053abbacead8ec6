package sluice.fx.internal.scope;

import java.lang.ref.Cleaner;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import sluice.async.Session;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.store.Action;
import sluice.store.ActionCreator;
import sluice.store.Selector;
import sluice.store.Slice;
import sluice.store.Store;

/** The state that belongs to single views, in one slice. Any thread. */
public final class Locals {
    private record Value(long id, Object value) {}

    private static final Slice<Entities<Long, Value>> SLICE = Slice.of(
                    "sluice/views", Entities.<Long, Value>keyedBy(Value::id))
            .on(Session.Ended.class, (values, ended) -> values.replaceAll(List.of()))
            .automatic();
    private static final ActionCreator<Value> SET = SLICE.action("set", Entities::put);
    private static final ActionCreator<Long> DROP = SLICE.action("drop", Entities::remove);
    private static final EntitySelector<Long, Value> ALL = EntitySelector.of(SLICE);
    private static final AtomicLong IDS = new AtomicLong();
    private static final Cleaner CLEANER = Cleaner.create();

    private Locals() {}

    public static long newId() {
        return IDS.incrementAndGet();
    }

    @SuppressWarnings("unchecked") // One id has values of one type.
    public static <T> Selector<T> selectorOf(long id, T initial) {
        return ALL.byKey(id).map(found -> found.map(entry -> (T) entry.value).orElse(initial));
    }

    public static Action set(long id, Object value) {
        return SET.with(new Value(id, value));
    }

    /** A view that was shown needs no closing, so its state must also go when it is collected. */
    public static void dropWith(Ties ties, long id) {
        ties.onClose(CLEANER.register(ties, dropping(new WeakReference<>(ties.store), id))::clean);
    }

    private static Runnable dropping(WeakReference<Store> weak, long id) {
        return () -> {
            Store store = weak.get();
            if (store != null) {
                store.execute(() -> store.dispatch(DROP.with(id)));
            }
        };
    }
}
