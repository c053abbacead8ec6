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
        /** Runs one of the two, now or later. */
        void beforeLeaving(Runnable leave, Runnable stay);
    }

    public final Slice<Trail<R>> slice;
    public final Class<R> type;
    private final Service<Gate> gate;

    public Routing(String name, Class<R> type, R home) {
        this.type = type;
        this.slice = Slice.of("navigation/" + name, new Trail<>(List.of(new Trail.Visit<>(0, home)), 0))
                .on(Session.Ended.class, (trail, ended) -> trail.only(home))
                .on(Reset.class, (trail, reset) -> trail.only(home))
                .automatic();
        this.gate = Service.of("moves of " + name, Gate::new);
    }

    public Subscription guard(Store store, Guard guard) {
        List<Guard> all = store.service(gate).guards;
        all.add(guard);
        return () -> all.remove(guard);
    }

    public Action move(String verb, @Nullable Object subject, UnaryOperator<Trail<R>> change) {
        return Instruction.of(
                slice.name() + "/" + verb, subject, store -> store.service(gate).move(change));
    }

    /** Moves that come while a guard is deciding share the fate of the one that it was asked about. */
    private final class Gate {
        private final Store store;
        private final List<Guard> guards = new ArrayList<>();
        private @Nullable Passage<R> open;

        Gate(Store store) {
            this.store = store;
        }

        void move(UnaryOperator<Trail<R>> change) {
            Trail<R> now = store.get(slice);
            if (open != null && open.from == now) {
                open.to = change.apply(open.to);
                return;
            }
            Passage<R> passage = new Passage<>(now, change.apply(now));
            if (passage.to != now) {
                open = passage;
                pass(passage, List.copyOf(guards));
            }
        }

        private void pass(Passage<R> passage, List<Guard> ahead) {
            if (open != passage || store.get(slice) != passage.from) {
                return;
            }
            if (ahead.isEmpty()) {
                open = null;
                store.dispatch(slice.set(passage.to));
            } else {
                ahead.get(0)
                        .beforeLeaving(
                                () -> pass(passage, ahead.subList(1, ahead.size())),
                                () -> open = open == passage ? null : open);
            }
        }
    }

    private static final class Passage<R> {
        final Trail<R> from;
        Trail<R> to;

        Passage(Trail<R> from, Trail<R> to) {
            this.from = from;
            this.to = to;
        }
    }
}
