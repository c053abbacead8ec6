package sluice.navigation.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import sluice.async.Session;
import sluice.store.Action;
import sluice.store.Reset;
import sluice.store.Service;
import sluice.store.Slice;
import sluice.store.Store;
import sluice.store.Subscription;
import sluice.store.internal.Instruction;

/** The slice of one navigation, and those who have a say before it moves. Methods with a store are for its thread. */
public final class Routing<R> {
    /** The view of the current route. */
    public interface Guard {
        /** Runs {@code leave} now, later or never. */
        void beforeLeaving(Runnable leave);
    }

    public final Slice<Trail<R>> slice;
    public final Class<R> type;
    private final Service<List<Guard>> guards;

    public Routing(String name, Class<R> type, R home) {
        this.type = type;
        this.slice = Slice.of("navigation/" + name, new Trail<>(List.of(new Trail.Visit<>(0, home)), 0))
                .on(Session.Ended.class, (trail, ended) -> trail.only(home))
                .on(Reset.class, (trail, reset) -> trail.only(home))
                .automatic();
        this.guards = Service.of("guards of " + name, store -> new ArrayList<>());
    }

    public Subscription guard(Store store, Guard guard) {
        List<Guard> all = store.service(guards);
        all.add(guard);
        return () -> all.remove(guard);
    }

    public Action move(String verb, @Nullable Object subject, UnaryOperator<Trail<R>> change) {
        return Instruction.of(slice.name() + "/" + verb, subject, store -> {
            Trail<R> now = store.get(slice);
            if (change.apply(now) != now) {
                pass(store, List.copyOf(store.service(guards)), change);
            }
        });
    }

    private void pass(Store store, List<Guard> ahead, UnaryOperator<Trail<R>> change) {
        if (ahead.isEmpty()) {
            store.dispatch(slice.set(change.apply(store.get(slice))));
        } else {
            ahead.get(0).beforeLeaving(() -> pass(store, ahead.subList(1, ahead.size()), change));
        }
    }
}
