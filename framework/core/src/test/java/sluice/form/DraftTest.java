package sluice.form;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static sluice.async.None.NONE;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.ListResourceBundle;
import java.util.Locale;
import java.util.Optional;
import java.util.ResourceBundle;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import sluice.async.Session;
import sluice.store.Action;
import sluice.store.Reset;
import sluice.store.Selector;

class DraftTest extends People {
    @Test
    void eachKeyHasADraftOfWhatWasChanged() {
        test.dispatch(ann.set(NAME, "Anna"));
        assertThat(shown(ann)).containsExactly("Anna", 30);
        assertThat(shown(EDIT.at(2L))).containsExactly("Bob", 40);
        assertThat(test.get(EDIT.unfinished())).containsExactly(1L);
        test.dispatch(ann.set(NAME, "Ann"));
        assertThat(dirty).containsExactly(false, true, false);
        assertThat(test.get(EDIT.unfinished())).isEmpty();
    }

    @Test
    void untouchedFieldsFollowTheRecordAndAConflictCanGoEitherWay() {
        test.dispatch(ann.set(NAME, "Anna"));
        push("Ann", 31);
        assertThat(shown(ann)).containsExactly("Anna", 31);
        assertThat(test.get(ann.hasConflict(NAME))).isFalse();

        push("Annie", 31);
        test.dispatch(ann.set(NAME, "Ann"));
        assertThat(test.get(ann.message(NAME))).isEqualTo("Someone else has changed this too");
        assertThat(test.get(ann.theirs(NAME))).isEqualTo("Annie");
        test.dispatch(ann.keepMine(NAME));
        assertThat(test.get(ann.hasConflict(NAME))).isFalse();
        assertThat(shown(ann)).containsExactly("Ann", 31);

        push("Nan", 31);
        assertThat(test.get(ann.hasConflict(NAME))).isTrue();
        test.dispatch(ann.takeTheirs(NAME));
        assertThat(shown(ann)).containsExactly("Nan", 31);
    }

    @Test
    void aDeletedRecordLeavesTheDraftWithItsLastValues() {
        test.dispatch(ann.set(NAME, "Anna"));
        push("Ann", 31);
        test.dispatch(ALL.set(test.get(ALL).remove(1L)));
        assertThat(shown(ann)).containsExactly("Anna", 31);
        assertThat(test.get(ann.message())).isEqualTo("This record no longer exists");
    }

    @Test
    void whatIsTypedBeforeTheRecordHasLoadedStaysAndIsNoConflict() {
        OpenForm<Person> late = EDIT.at(3L);
        test.dispatch(late.set(NAME, "Cy"));
        assertThat(test.run(late.submit())).isCompletedWithValue(false);
        assertThat(test.get(late.message(AGE))).isEmpty();
        test.dispatch(ALL.set(test.get(ALL).put(new Person(3, "Cyril", 5, Optional.empty(), null))));
        assertThat(shown(late)).containsExactly("Cy", 5);
        assertThat(test.get(late.hasConflict(NAME))).isFalse();
    }

    @Test
    void aMessageShowsOnceTheFieldWasLeftOrASubmitWasTried() {
        test.dispatch(ann.set(NAME, " "));
        test.dispatch(ann.set(JOINED, LocalDate.of(2030, 1, 2)));
        test.dispatch(ann.set(LEFT, LocalDate.of(2030, 1, 1)));
        assertThat(test.get(ann.message(NAME))).isEmpty();
        assertThat(test.get(ann.canSubmit())).isFalse();
        test.dispatch(ann.leave(NAME));
        assertThat(List.of(test.get(ann.message(NAME)), test.get(ann.message(LEFT))))
                .containsExactly("Enter a name", "");
        assertThat(test.run(ann.submit())).isCompletedWithValue(false);
        assertThat(test.get(ann.message(LEFT))).isEqualTo("Too early");
        test.dispatch(ann.set(JOINED, null));
        assertThat(test.get(ann.message(LEFT))).isEmpty();
        assertThat(saves.calls()).isEmpty();
    }

    @Test
    void textThatIsNoValueStaysAndBlocksTheSubmit() {
        test.dispatch(ann.type(LEFT, "31.02.", Notation.DATE));
        test.dispatch(ann.type(AGE, "", Notation.INTEGER));
        assertThat(test.run(ann.submit())).isCompletedWithValue(false);
        test.dispatch(ann.leave(LEFT));
        assertThat(test.get(ann.text(LEFT, Notation.DATE))).isEqualTo("31.02.");
        assertThat(test.get(ann.message(LEFT))).isEqualTo("Enter a date like 31.12.2030");
        assertThat(test.get(ann.message(AGE))).isEqualTo("Enter a value");
    }

    @Test
    void anotherSpellingIsNoChangeAndStaysUntilTheFieldIsLeftOrTheRecordMoves() {
        List<String> texts = test.values(ann.text(AGE, Notation.INTEGER));
        test.dispatch(ann.type(AGE, "030", Notation.INTEGER));
        test.dispatch(ann.leave(AGE));
        test.dispatch(ann.type(AGE, "30 ", Notation.INTEGER));
        push("Ann", 31);
        assertThat(texts).containsExactly("30", "030", "30", "30 ", "31");
        assertThat(dirty).containsExactly(false);
    }

    @Test
    void messagesFollowTheLanguage() {
        ResourceBundle german = new ListResourceBundle() {
            @Override
            protected Object[][] getContents() {
                return new Object[][] {{"age.negative", "Nicht negativ"}, {"sluice.form.date", "Ein Datum wie {0}"}};
            }
        };
        test.dispatch(ann.set(AGE, -1));
        test.dispatch(ann.type(LEFT, "x", Notation.DATE));
        test.dispatch(ann.submit());
        test.dispatch(Language.of(Locale.GERMANY, german).use());
        assertThat(List.of(test.get(ann.message(AGE)), test.get(ann.message(LEFT))))
                .containsExactly("Nicht negativ", "Ein Datum wie 31.12.2030");
    }

    @Test
    void aKeyPressWakesOnlyWhatDependsOnItsField() {
        AtomicInteger work = new AtomicInteger();
        Field<Person, Integer> age = Field.of("age", (Person person) -> {
                    work.incrementAndGet();
                    return person.age();
                })
                .check(value -> work.incrementAndGet() > 0, "never");
        OpenForm<Person> open = Form.of("counted", PEOPLE::byKey, List.of(NAME, age), (person, draft) -> person)
                .check(List.of(age), draft -> work.incrementAndGet() > 0, "never")
                .at(1L);
        test.values(open.canSubmit());
        test.values(open.message(age));
        test.values(open.value(age).map(value -> work.incrementAndGet()));
        int before = work.get();
        assertThat(before).isPositive();
        List.of("A", "An", "", "Anna").forEach(text -> test.dispatch(open.set(NAME, text)));
        assertThat(work).hasValue(before);
    }

    @Test
    void draftsEndWithTheSessionAndAtAReset() {
        test.dispatch(Session.begin("ann"));
        for (Action end : List.of(Session.end(), new Reset())) {
            test.dispatch(ann.set(NAME, "Anna"));
            test.dispatch(end);
            assertThat(shown(ann)).containsExactly("Ann", 30);
        }
    }

    @Test
    void misuseIsNamed() {
        assertThatThrownBy(() -> ann.value(NAME.optional())).hasMessageContaining("finished constant");
        assertThatThrownBy(() -> Form.ofNew("twice", ANN, List.of(NAME, NAME), People::build))
                .hasMessageContaining("[name, name]");
        assertThatThrownBy(() ->
                        Form.ofNew("idle", ANN, FIELDS, People::build).at(NONE).submit())
                .hasMessageContaining("submitsTo");
        assertThatThrownBy(() -> Form.ofNew("secret", ANN, List.of(NAME.secret()), People::build)
                        .submitsTo(SAVE.durable()))
                .hasMessageContaining("would save");
    }

    @Test
    void anOptionalTextCanBeEmptiedAndARequiredOneCannot() {
        Field<Person, String> optional = NAME.optional();
        Field<Person, String> required = Field.of("required", Person::name).required();
        OpenForm<Person> open = Form.of("texts", PEOPLE::byKey, List.of(optional, required), (person, draft) -> person)
                .at(1L);
        test.dispatch(open.set(optional, ""));
        assertThat(test.get(open.value(optional))).isNull();
        assertThat(test.get(open.isValid())).isTrue();
        test.dispatch(open.set(required, " "));
        assertThat(test.get(open.isValid())).isFalse();
    }

    @Test
    void listingClosedDraftsFollowsTheirRecordsAndLoadsNone() {
        List<Long> loaded = new ArrayList<>();
        Form<Long, Person> loading = Form.of(
                "loading",
                (Long id) -> Selector.constant(id)
                        .flatMap(key -> PEOPLE.byKey(key).whileObserved(store -> {
                            loaded.add(key);
                            return () -> {};
                        })),
                FIELDS,
                People::build);
        test.dispatch(loading.at(1L).set(NAME, "Anna"));
        List<List<Long>> listed = test.values(loading.unfinished());
        push("Anna", 30);
        push("Annie", 30);

        assertThat(listed).containsExactly(List.of(1L), List.of());
        assertThat(loaded).isEmpty();
    }
}
