package sluice.fx.internal.scope;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javafx.scene.Node;
import org.jspecify.annotations.Nullable;
import sluice.store.Action;
import sluice.store.Service;
import sluice.store.Store;

/**
 * What a form asks the user before its view is left. FX thread only.
 *
 * @param ask gives the action that discards the draft, or nothing if the user wants to stay
 */
public record Question(Supplier<@Nullable Node> place, BooleanSupplier isDue, Supplier<Optional<Action>> ask) {
    private static final Service<Set<Question>> ACTIVE = Service.of("questions", store -> new LinkedHashSet<>());

    public void keepWhileActive(Ties ties) {
        Set<Question> active = ties.store.service(ACTIVE);
        ties.add(Tie.of(() -> {
            active.add(this);
            return () -> active.remove(this);
        }));
    }

    public static List<Question> within(Node root, Store store) {
        return store.service(ACTIVE).stream()
                .filter(question -> isWithin(question.place.get(), root))
                .toList();
    }

    public static boolean isWithin(@Nullable Node node, Node root) {
        return Stream.iterate(node, Objects::nonNull, Node::getParent).anyMatch(above -> above == root);
    }
}
