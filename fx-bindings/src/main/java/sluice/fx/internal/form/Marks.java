package sluice.fx.internal.form;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import org.jspecify.annotations.Nullable;
import sluice.form.Field;
import sluice.fx.internal.scope.Follower;
import sluice.fx.internal.scope.Tie;
import sluice.fx.internal.scope.Ties;
import sluice.store.Selector;

/**
 * Shows on a field's controls what is wrong with it, and tells the form when the user has left them. FX thread only.
 */
final class Marks<R> {
    private static final PseudoClass INVALID = PseudoClass.getPseudoClass("invalid");
    private static final PseudoClass CONFLICT = PseudoClass.getPseudoClass("conflict");

    private record Look(String message, boolean wrong, boolean conflict) {}

    private final FormTies<R> form;
    private final Field<R, ?> field;
    private final List<? extends Node> nodes;
    private final Map<Node, @Nullable String> ownHelp = new HashMap<>();

    Marks(FormTies<R> form, Field<R, ?> field, List<? extends Node> nodes) {
        this.form = form;
        this.field = field;
        this.nodes = nodes;
    }

    void start() {
        Ties ties = form.ties;
        Selector<Look> look = Selector.combine(
                form.message(field),
                form.select(open -> open.isWrong(field), false),
                form.select(open -> open.hasConflict(field), false),
                Look::new);
        nodes.forEach(node -> ownHelp.put(node, node.getAccessibleHelp()));
        ties.add(Follower.of(ties, look, this::show));
        show(ties.store.shown().get(look));
        nodes.forEach(node -> ties.add(Tie.listening(node.focusWithinProperty(), () -> focusChanged(node))));
    }

    private void show(Look look) {
        for (Node node : nodes) {
            node.pseudoClassStateChanged(INVALID, look.wrong);
            node.pseudoClassStateChanged(CONFLICT, look.conflict);
            if (!node.accessibleHelpProperty().isBound()) {
                node.setAccessibleHelp(look.message.isEmpty() ? ownHelp.get(node) : look.message);
            }
        }
    }

    /** A look at another window leaves no field. */
    private void focusChanged(Node node) {
        if (node.isFocusWithin() || node.getScene() == null) {
            return;
        }
        for (Node owner = node.getScene().getFocusOwner(); owner != null; owner = owner.getParent()) {
            if (nodes.contains(owner)) {
                return;
            }
        }
        form.ties.dispatchQuietly(form.action(open -> open.leave(field)));
    }
}
