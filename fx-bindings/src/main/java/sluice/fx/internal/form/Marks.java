package sluice.fx.internal.form;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import javafx.css.PseudoClass;
import javafx.scene.Node;
import org.jspecify.annotations.Nullable;
import sluice.form.Field;
import sluice.form.OpenForm;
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

    record Look(String message, boolean wrong, boolean conflict) {
        static final Look PLAIN = new Look("", false, false);

        static <R> Selector<Look> of(OpenForm<R> open, Field<R, ?> field) {
            return Selector.combine(open.message(field), open.isWrong(field), open.hasConflict(field), Look::new);
        }

        void mark(Node node) {
            node.pseudoClassStateChanged(INVALID, wrong);
            node.pseudoClassStateChanged(CONFLICT, conflict);
        }
    }

    private final FormTies<R> form;
    private final Field<R, ?> field;
    private final List<? extends Node> nodes;
    private final Map<Node, @Nullable String> ownHelp = new HashMap<>();
    private boolean wasEntered;

    Marks(FormTies<R> form, Field<R, ?> field, List<? extends Node> nodes) {
        this.form = form;
        this.field = field;
        this.nodes = nodes;
    }

    void start() {
        Ties ties = form.ties;
        Selector<Look> look = form.select(open -> Look.of(open, field), Look.PLAIN);
        nodes.forEach(node -> ownHelp.put(node, node.getAccessibleHelp()));
        ties.add(Follower.of(ties, look, this::show));
        show(ties.store.shown().get(look));
        wasEntered = nodes.stream().anyMatch(this::ownsFocus);
        nodes.forEach(node -> ties.add(Tie.listening(node.focusWithinProperty(), () -> focusChanged(node))));
    }

    private void show(Look look) {
        for (Node node : nodes) {
            look.mark(node);
            if (!node.accessibleHelpProperty().isBound()) {
                node.setAccessibleHelp(look.message.isEmpty() ? ownHelp.get(node) : look.message);
            }
        }
    }

    /** A look at another window leaves no field. Nor does a cell of a picker, which only pretends to have the focus. */
    private void focusChanged(Node node) {
        if (node.getScene() == null) {
            return;
        }
        if (ownsFocus(node)) {
            wasEntered = true;
        } else if (wasEntered && !node.isFocusWithin()) {
            wasEntered = false;
            form.ties.dispatchQuietly(form.action(open -> open.leave(field)));
        }
    }

    private boolean ownsFocus(Node node) {
        Node owner = node.getScene() == null ? null : node.getScene().getFocusOwner();
        return Stream.iterate(owner, Objects::nonNull, Node::getParent).anyMatch(nodes::contains);
    }
}
