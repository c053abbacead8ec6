package sluice.form;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.async.None;
import sluice.async.RetryHint;
import sluice.async.Session;
import sluice.store.Action;
import sluice.store.Reset;
import sluice.store.Selector;
import sluice.store.State;
import sluice.store.Subscription;
import sluice.testing.ManualWorker;

class SubmitTest extends People {
    static final Form<None, Person> NEW = Form.ofNew(
                    "new", new Person(0, "", 18, Optional.empty(), null), FIELDS, People::build)
            .submitsTo(SAVE);

    @Test
    void itRunsOnceAndKeepsWhatWasTypedSince() {
        test.dispatch(ann.set(NAME, "Anna "));
        test.dispatch(ann.set(AGE, 31));
        List<CompletableFuture<Boolean>> clicks = List.of(test.run(ann.submit()), test.run(ann.submit()));
        assertThat(test.get(ann.isSubmitting())).isTrue();
        test.dispatch(ann.set(AGE, 30));
        assertThat(saves.calls())
                .singleElement()
                .extracting(call -> call.argument().age())
                .isEqualTo(31);
        push("Anna", 31);
        saves.next().succeed(ANN);
        assertThat(clicks).allSatisfy(click -> assertThat(click).isCompletedWithValue(true));
        assertThat(shown(ann)).containsExactly("Anna", 30);
        assertThat(List.of(test.get(ann.isDirty(NAME)), test.get(ann.isDirty(AGE)), test.get(ann.hasConflict(AGE))))
                .containsExactly(false, true, false);
    }

    @Test
    void aSavedValueShowsUntilTheRecordHasBeenLoadedAgain() {
        List<String> names = test.values(ann.value(NAME));
        for (String name : List.of("Anna", "Annie")) {
            test.dispatch(ann.set(NAME, name));
            test.dispatch(ann.submit());
            saves.next().succeed(ANN);
        }
        assertThat(test.get(ann.isDirty())).isFalse();
        push("Ann", 31);
        push("ANNIE", 30);
        assertThat(names).containsExactly("Ann", "Anna", "Annie", "ANNIE");
    }

    @Test
    void aSubmitWithMoreChangesFollowsTheOneUnderWay() {
        test.dispatch(ann.set(NAME, "A"));
        test.dispatch(ann.submit());
        test.dispatch(ann.set(NAME, "AB"));
        CompletableFuture<Boolean> second = test.run(ann.submit());
        saves.next().succeed(ANN);
        assertThat(second).isNotDone();
        assertThat(saves.next().argument().name()).isEqualTo("AB");
    }

    @Test
    void theNextUserDoesNotShareARunThatOutlastsTheSession() {
        test.dispatch(Session.begin("ann"));
        test.dispatch(ann.set(NAME, "A"));
        CompletableFuture<Boolean> first = test.run(ann.submit());
        test.dispatch(Session.begin("bob"));
        test.dispatch(ann.set(NAME, "B"));
        CompletableFuture<Boolean> second = test.run(ann.submit());
        saves.next().succeed(ANN);
        assertThat(first).isCompletedWithValue(true);
        assertThat(second).isNotDone();
        assertThat(test.get(ann.isSubmitting())).isTrue();
    }

    @Test
    void aSecretThatIsRefusedAfterItsViewHasClosedIsForgotten() {
        Field<Person, String> pin = NAME.secret();
        AsyncAction<Person, Person> unlock = AsyncAction.of("unlock", (Person person, AsyncContext context) -> person);
        ManualWorker<Person, Person> runs = test.hold(unlock);
        OpenForm<Person> form = Form.ofNew("late", ANN, List.of(pin), (person, draft) -> person)
                .submitsTo(unlock)
                .at(NONE);
        Subscription view = test.store().subscribe(form.isDirty(), now -> {});
        test.dispatch(form.set(pin, "sesame"));
        test.dispatch(form.submit());
        view.close();
        test.dispatch(unlock.cancel());
        assertThat(runs.calls()).hasSize(1);
        assertThat(test.get(form.value(pin))).isEqualTo("Ann");
    }

    @Test
    void aNewRecordsFormIsBlankAgainAndASecondClickAddsNothing() {
        OpenForm<Person> form = NEW.at(NONE);
        test.dispatch(form.set(NAME, "Cy"));
        test.dispatch(form.submit());
        saves.next().succeed(ANN);
        assertThat(test.run(form.submit())).isCompletedWithValue(true);
        test.dispatch(form.leave(NAME));
        assertThat(saves.calls()).hasSize(1);
        assertThat(shown(form)).containsExactly("", 18);
        assertThat(test.get(form.message(NAME))).isEmpty();
    }

    @Test
    void aRefusalKeepsTheDraftAndItsErrorsLandOnTheirFields() {
        test.dispatch(ann.set(NAME, "Anna"));
        CompletableFuture<Boolean> click = test.run(ann.submit());
        test.dispatch(ann.set(AGE, 31));
        saves.next()
                .fail(new IOException(
                        new Refused(Map.of("Name", "Taken", "age", "Too young", "joined[0]", "Odd", "team", "Full"))));
        assertThat(click).isCompletedWithValue(false);
        assertThat(shown(ann)).containsExactly("Anna", 31);
        assertThat(FIELDS).extracting(field -> test.get(ann.message(field))).containsExactly("Taken", "", "Odd", "");
        assertThat(test.get(ann.message())).isEqualTo("team: Full");
        assertThat(test.get(ann.canSubmit())).isTrue();
        test.dispatch(ann.set(NAME, "Anne"));
        assertThat(test.get(ann.message(NAME))).isEmpty();
        assertThat(dirty).containsExactly(false, true);
    }

    @Test
    void aRunThatIsCancelledOrNeverStartsKeepsTheDraft() {
        test.dispatch(ann.set(NAME, "Anna"));
        test.dispatch(ann.submit());
        test.dispatch(SAVE.cancel());
        assertThat(test.get(ann.message())).isEqualTo("This could not be submitted");
        assertThat(shown(ann)).containsExactly("Anna", 30);

        OpenForm<Person> never = Form.of("never", PEOPLE::byKey, FIELDS, People::build)
                .submitsTo(AsyncAction.of("never", (Person person, AsyncContext context) -> person)
                        .onlyIf((person, state) -> false))
                .at(1L);
        test.dispatch(never.set(NAME, "Anna"));
        assertThat(test.run(never.submit())).isCompletedWithValue(false);
        assertThat(shown(never)).containsExactly("Anna", 30);
    }

    @Test
    void theOutcomeOfAnotherRecordsRunIsNotTakenForItsOwn() {
        AsyncAction<String, String> rename = AsyncAction.of("rename", (String name, AsyncContext context) -> name)
                .ignoreWhileRunning();
        ManualWorker<String, String> renames = test.hold(rename);
        Form<Long, Person> form = Form.of("shared", PEOPLE::byKey, FIELDS, People::build)
                .submitsTo(
                        rename,
                        (before, person, draft) -> person.name() + draft.isChanged(NAME) + draft.isChanged(AGE));
        for (long id : List.of(1L, 2L)) {
            test.dispatch(form.at(id).set(NAME, "N" + id));
            test.dispatch(form.at(id).submit());
        }
        renames.next().succeed("");
        assertThat(renames.calls()).extracting(call -> call.argument()).containsExactly("N1truefalse", "N2truefalse");
    }

    final List<String> asked = new CopyOnWriteArrayList<>();
    final Field<Person, String> unique = NAME.checkSlowly(
            (name, context) -> {
                asked.add(name);
                context.sleep(ofSeconds(1));
                return !name.startsWith("Bob");
            },
            "Taken");
    final OpenForm<Person> slow = Form.of(
                    "slow",
                    PEOPLE::byKey,
                    List.of(unique),
                    (person, draft) -> new Person(1, draft.get(unique), 0, Optional.empty(), null))
            .submitsTo(SAVE)
            .at(1L);

    @Test
    void aSlowCheckIsDebouncedAndItsStaleAnswerDropped() {
        List<String> messages = test.values(slow.message(unique));
        test.dispatch(slow.leave(unique));
        for (String name : List.of("B", "Bo", "Bob")) {
            test.dispatch(slow.set(unique, name));
            test.advance(ofMillis(299));
        }
        test.advance(ofMillis(500));
        test.dispatch(slow.set(unique, "Bo"));
        assertThat(test.get(slow.isChecking(unique))).isTrue();
        test.advance(ofSeconds(2));
        assertThat(test.get(slow.isChecking(unique))).isFalse();
        for (String name : List.of("Ann", "Bobby")) {
            test.dispatch(slow.set(unique, name));
            test.advance(ofSeconds(2));
        }
        assertThat(asked).containsExactly("Bob", "Bo", "Bobby");
        assertThat(messages).containsExactly("", "Taken");
    }

    @Test
    void aSubmitWaitsForTheChecksOfWhatWasSubmitted() {
        test.dispatch(slow.set(unique, "Bob"));
        CompletableFuture<Boolean> refused = test.run(slow.submit());
        test.advance(ofSeconds(1));
        assertThat(refused).isCompletedWithValue(false);
        assertThat(test.get(slow.message(unique))).isEqualTo("Taken");

        test.dispatch(slow.set(unique, "Cy"));
        test.dispatch(slow.submit());
        test.dispatch(slow.set(unique, "Bob again"));
        test.advance(ofSeconds(2));
        assertThat(saves.calls())
                .singleElement()
                .extracting(call -> call.argument().name())
                .isEqualTo("Cy");
    }

    @Test
    void aResetOrADiscardEndsASubmitThatIsStillChecking() {
        for (Action end : List.of(new Reset(), slow.discard())) {
            test.dispatch(slow.set(unique, "Cy"));
            CompletableFuture<Boolean> click = test.run(slow.submit());
            test.dispatch(end);
            test.advance(ofSeconds(5));
            assertThat(click).isCompletedWithValue(false);
            assertThat(test.get(slow.value(unique))).isEqualTo("Ann");
        }
        assertThat(saves.calls()).isEmpty();
    }

    @Test
    void aSecretIsInNoActionAndNoStateAndGoesWithTheView() {
        Field<Person, String> pin = NAME.secret().checkSlowly((name, context) -> true, "never");
        AsyncAction<String, String> unlock = AsyncAction.of("unlock", (String given, AsyncContext context) -> {
            throw new Refused(Map.of("name", "Not " + given));
        });
        OpenForm<Person> form = Form.ofNew("pin", ANN, List.of(pin), (person, draft) -> person)
                .submitsTo(unlock, (before, person, draft) -> draft.get(pin))
                .at(NONE);
        Subscription view = test.store().subscribe(form.isDirty(), now -> {});
        test.dispatch(form.set(pin, "sesame"));
        test.dispatch(form.submit());
        assertThat(test.get(form.message(pin))).isEqualTo("Not ***");
        State state = test.store().state();
        assertThat(test.actions()
                        + state.slices().stream()
                                .map(slice -> String.valueOf(state.get(slice)))
                                .toList()
                                .toString())
                .contains("unlock")
                .doesNotContain("sesame");
        view.close();
        test.settle();
        assertThat(test.get(form.value(pin))).isEqualTo("Ann");
    }

    @Test
    void anOutdatedVersionIsToldInPlainWordsUntilTheirsIsTaken() {
        class Outdated extends Exception implements RetryHint {
            @Override
            public boolean isRetryable() {
                return false;
            }

            @Override
            public boolean isRefusal() {
                return true;
            }

            @Override
            public boolean isConflict() {
                return true;
            }
        }
        AsyncAction<Person, Person> save = AsyncAction.<Person, Person>of("versioned", (person, context) -> {
                    throw new Outdated();
                })
                .versioned("people", Person::id, person -> 1, person -> 2);
        OpenForm<Person> open = Form.of(
                        "outdated", (Integer id) -> Selector.constant(Optional.of(ANN)), FIELDS, People::build)
                .submitsTo(save)
                .at(1);
        List<String> messages = test.values(open.message());
        test.dispatch(open.set(NAME, "Anna"));
        test.dispatch(open.submit());
        test.dispatch(open.takeTheirs(NAME));
        assertThat(messages).containsExactly("", "Someone else has changed this record meanwhile", "");
    }

    @Test
    void aNumberStaysAsItWasTypedThroughASubmit() {
        List<String> texts = test.values(ann.text(AGE, Notation.INTEGER));
        test.dispatch(Action.batch(ann.type(AGE, "031", Notation.INTEGER), ann.submit()));
        push("Ann", 31);
        saves.next().succeed(ANN);

        assertThat(texts).containsExactly("30", "031");
        assertThat(test.get(ann.isDirty())).isFalse();
    }

    @Test
    void whatIsTypedBehindANewRecordsTextStartsTheNextOne() {
        OpenForm<Person> form = NEW.at(NONE);
        test.dispatch(Action.batch(form.set(NAME, "Cy"), form.submit(), form.set(NAME, "CyDi")));
        saves.next().succeed(ANN);

        assertThat(test.get(form.value(NAME))).isEqualTo("Di");
    }

    @Test
    void aRefusedChangeThatWasTypedBackLeavesNothingUnfinished() {
        test.dispatch(Action.batch(ann.set(NAME, "Anna"), ann.submit(), ann.set(NAME, "Ann")));
        saves.next().fail(new Refused(Map.of("name", "No")));

        assertThat(test.get(EDIT.unfinished())).isEmpty();
        assertThat(test.get(ann.message(NAME))).isEmpty();
    }

    @Test
    void aSubmitBeforeTheRecordIsThereSaysSo() {
        test.dispatch(EDIT.at(9L).submit());

        assertThat(test.get(EDIT.at(9L).message())).isEqualTo("This record has not been loaded yet");
    }

    @Test
    void aCreateThatSucceedsAfterTheSignInHasExpiredIsNotOfferedAgain() {
        test.dispatch(Action.batch(
                Session.begin("ann"), NEW.at(NONE).set(NAME, "Cy"), NEW.at(NONE).submit()));
        test.dispatch(Session.end(new IOException("expired")));
        saves.next().succeed(ANN);
        test.dispatch(Session.begin("ann"));

        assertThat(test.get(NEW.unfinished())).isEmpty();
    }
}
