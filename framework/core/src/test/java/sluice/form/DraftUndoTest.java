package sluice.form;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import sluice.store.Action;

class DraftUndoTest extends People {
    @Test
    void typingIsOneStepUntilItsFieldIsLeft() {
        List.of(ann.set(NAME, "Anna"), ann.set(NAME, "Annab"), ann.leave(NAME), ann.set(NAME, "Annabel"))
                .forEach(test::dispatch);
        test.dispatch(ann.undo());
        assertThat(shown(ann)).containsExactly("Annab", 30);
        test.dispatch(ann.undo());
        assertThat(List.of(test.get(ann.isDirty()), test.get(ann.canUndo()))).containsOnly(false);

        test.dispatch(ann.redo());
        assertThat(shown(ann)).containsExactly("Annab", 30);
        test.dispatch(ann.type(AGE, "x", Notation.INTEGER));
        assertThat(test.get(ann.canRedo())).isFalse();
    }

    @Test
    void aBatchIsOneStepAndSomeoneElsesChangeIsNone() {
        test.dispatch(Action.batch(ann.set(NAME, "Anna"), ann.set(AGE, 31)));
        push("Ann", 40);
        test.dispatch(ann.undo());
        assertThat(shown(ann)).containsExactly("Ann", 40);

        test.dispatch(ann.redo());
        assertThat(test.get(ann.conflicts())).containsExactly(AGE);
    }

    @Test
    void undoNeverDropsWhatARefusalHasBroughtBack() {
        test.dispatch(ann.set(NAME, "Anna"));
        test.dispatch(ann.submit());
        test.dispatch(ann.set(AGE, 31));
        saves.next().fail(new Refused(Map.of("name", "No")));
        test.dispatch(ann.undo());

        assertThat(shown(ann)).containsExactly("Anna", 31);
    }
}
