package sluice.fx.internal.routes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import javafx.application.Platform;
import org.jspecify.annotations.Nullable;
import sluice.fx.internal.routes.Routes.Page;
import sluice.fx.internal.scope.Question;
import sluice.fx.internal.scope.Ties;
import sluice.navigation.internal.Routing;
import sluice.store.Action;
import sluice.store.Service;
import sluice.store.internal.Lifecycle;

/** Lets the dirty forms of a route's view ask before it is left. FX thread only. */
final class Leaving implements Routing.Guard {
    /** One question is open at a time, since panes within each other may have the same form. */
    private static final Service<Deque<Runnable>> ASKING =
            Service.of("questions before leaving", store -> new ArrayDeque<>());

    private final Ties ties;
    private final Supplier<@Nullable Page> shown;

    Leaving(Ties ties, Supplier<@Nullable Page> shown) {
        this.ties = ties;
        this.shown = shown;
    }

    @Override
    public void beforeLeaving(Runnable leave, Runnable stay) {
        Page page = shown.get();
        if (page != null) {
            page.ties().commitHeldInput();
        }
        if (page == null || Question.within(page.root(), ties.store).isEmpty()) {
            leave.run();
            return;
        }
        // What was typed, or a discard in the same batch, has to arrive first.
        Lifecycle.of(ties.store).whenSettled(() -> {
            Page now = shown.get();
            if (now == null
                    || Question.within(now.root(), ties.store).stream()
                            .noneMatch(it -> it.isDue().getAsBoolean())) {
                leave.run();
            } else {
                inTurn(() -> ask(now, leave, stay));
            }
        });
    }

    /** Later, since a dialog must not hold the store up. */
    private void inTurn(Runnable task) {
        Deque<Runnable> line = ties.store.service(ASKING);
        line.add(() -> {
            try {
                task.run();
            } finally {
                line.remove();
                Optional.ofNullable(line.peek()).ifPresent(Platform::runLater);
            }
        });
        if (line.size() == 1) {
            Platform.runLater(line.element());
        }
    }

    /** No draft is discarded unless all may be, and none after a sign-out has taken the view away. */
    private void ask(Page page, Runnable leave, Runnable stay) {
        Runnable outcome = stay;
        try {
            List<Action> discards = new ArrayList<>();
            for (Question question : Question.within(page.root(), ties.store)) {
                if (shown.get() == page && question.isDue().getAsBoolean()) {
                    Optional<Action> discard = question.ask().get();
                    if (discard.isEmpty()) {
                        return;
                    }
                    discards.add(discard.get());
                }
            }
            if (shown.get() == page && !ties.isClosed()) {
                outcome = () -> {
                    discards.forEach(ties.store::dispatch);
                    leave.run();
                };
            }
        } finally {
            ties.store.execute(outcome);
        }
    }
}
