package sluice.history;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import sluice.async.Session;
import sluice.store.Action;
import sluice.store.ActionCreator;
import sluice.store.Middleware;
import sluice.store.Reset;
import sluice.store.Slice;
import sluice.testing.TestStore;

class UndoTest {
    static final Slice<String> TEXT = Slice.of("text", "");
    static final ActionCreator<String> TYPE = TEXT.action("type", (text, letter) -> text + letter);

    @Test
    void undoAndRedoWalkTheStepsUpToTheLimitAndAnEditEndsRedo() {
        Undo<String> undo = Undo.of(TEXT).limit(2);
        try (TestStore test = TestStore.of(undo)) {
            List<String> texts = test.values(TEXT);
            Stream.of(
                            TYPE.with("a"),
                            TYPE.with("b"),
                            TYPE.with(""),
                            TYPE.with("c"),
                            undo.undo(),
                            undo.undo(),
                            undo.undo())
                    .forEach(test::dispatch);
            assertThat(test.get(undo.canUndo())).isFalse();
            test.dispatch(undo.redo());
            assertThat(test.get(undo.canRedo())).isTrue();
            test.dispatch(TYPE.with("x"));
            test.dispatch(undo.redo());
            assertThat(texts).containsExactly("", "a", "ab", "abc", "ab", "a", "ab", "abx");
        }
    }

    @Test
    void rapidEditsAreOneStepAndAResetForgetsAll() {
        Undo<String> undo = Undo.of(TEXT).groupWithin(ofMillis(500));
        try (TestStore test = TestStore.of(undo)) {
            for (int pause : new int[] {499, 500, 499, 499, 0}) {
                test.dispatch(TYPE.with("x"));
                test.advance(ofMillis(pause));
            }
            test.dispatch(undo.undo());
            assertThat(test.get(TEXT)).isEqualTo("xx");
            test.dispatch(new Reset());
            assertThat(List.of(test.get(undo.canUndo()), test.get(undo.canRedo())))
                    .containsOnly(false);
        }
    }

    @Test
    void clearingForgetsTheStepsAndEndsAGroup() {
        Undo<String> undo = Undo.of(TEXT).groupWithin(ofMillis(500));
        try (TestStore test = TestStore.of(undo)) {
            Stream.of(TYPE.with("a"), undo.clear()).forEach(test::dispatch);
            assertThat(test.get(undo.canUndo())).isFalse();
            Stream.of(TYPE.with("b"), undo.undo(), undo.undo()).forEach(test::dispatch);
            assertThat(test.get(TEXT)).isEqualTo("a");
            test.dispatch(undo.clear());
            assertThat(test.get(undo.canRedo())).isFalse();
        }
    }

    @Test
    void anIgnoredActionIsNoStepAndIsNeverTakenBack() {
        Slice<String> text = Slice.of("text", "");
        ActionCreator<String> type = text.action("type", (old, letter) -> old + letter);
        ActionCreator<String> pushed = text.action("pushed", (old, letter) -> letter + old);
        Undo<String> undo = Undo.of(text).ignoring(pushed);
        try (TestStore test = TestStore.of(undo)) {
            List<String> texts = test.values(text);
            Stream.of(
                            type.with("a"),
                            pushed.with("1"),
                            type.with("b"),
                            undo.undo(),
                            pushed.with("2"),
                            undo.undo(),
                            undo.undo(),
                            undo.redo(),
                            undo.redo())
                    .forEach(test::dispatch);
            assertThat(texts).containsExactly("", "a", "1a", "1ab", "1a", "21a", "21", "21a", "21ab");
        }
    }

    @Test
    void anIgnoredActionThatIsStoppedLeavesTheStepsAndOneThatEmptiesAStepEndsItsGroup() {
        Slice<String> text = Slice.of("text", "");
        ActionCreator<String> type = text.action("type", (old, letter) -> old + letter);
        ActionCreator<String> delete = text.action("delete", (old, letter) -> old.replace(letter, ""));
        Undo<String> undo = Undo.of(text).ignoring(delete).groupWithin(ofMillis(500));
        Action deleteA = delete.with("a");
        Middleware keepsA = (action, store, next) -> {
            if (action != deleteA) {
                next.accept(action);
            }
        };
        try (TestStore test = TestStore.of(undo, keepsA)) {
            Stream.of(
                            type.with("a"),
                            undo.clear(),
                            type.with("b"),
                            delete.with("b"),
                            type.with("c"),
                            deleteA,
                            undo.undo())
                    .forEach(test::dispatch);
            assertThat(test.get(text)).isEqualTo("a");
        }
    }

    @Test
    void aSignOutForgetsTheStepsEvenIfMiddlewareStopsItsEvent() {
        Slice<String> text = Slice.of("text", "").on(Session.Ended.class, (old, ended) -> "");
        Undo<String> undo = Undo.of(text);
        Middleware stops = (action, store, next) -> {
            if (!(action instanceof Session.Ended)) {
                next.accept(action);
            }
        };
        try (TestStore test = TestStore.of(stops, undo)) {
            Stream.of(Session.begin("ann"), text.set("secret"), Session.end(), Session.begin("bob"), undo.undo())
                    .forEach(test::dispatch);
            assertThat(test.get(text)).isEmpty();
        }
    }
}
