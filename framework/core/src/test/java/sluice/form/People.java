package sluice.form;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.store.Slice;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

/** A form on a slice of people, and a store in which the test answers each save. */
abstract class People {
    record Person(long id, String name, int age, Optional<LocalDate> joined, LocalDate left) {}

    static final class Refused extends Exception implements FieldErrors {
        private final Map<String, String> errors;

        Refused(Map<String, String> errors) {
            this.errors = errors;
        }

        @Override
        public Map<String, String> fieldErrors() {
            return errors;
        }
    }

    static final Person ANN = new Person(1, "Ann", 30, Optional.empty(), null);
    static final Person BOB = new Person(2, "Bob", 40, Optional.empty(), null);
    static final AsyncAction<Person, Person> SAVE =
            AsyncAction.of("save", (Person person, AsyncContext context) -> person);
    static final Slice<Entities<Long, Person>> ALL =
            Slice.of("people", Entities.keyedBy(Person::id).put(ANN).put(BOB));
    static final EntitySelector<Long, Person> PEOPLE = EntitySelector.of(ALL);
    static final Field<Person, String> NAME =
            Field.of("name", Person::name).check(name -> !name.isBlank(), "Enter a name");
    static final Field<Person, Integer> AGE = Field.of("age", Person::age).check(age -> age >= 0, "age.negative");
    static final Field<Person, LocalDate> JOINED = Field.ofOptional("joined", Person::joined);
    static final Field<Person, LocalDate> LEFT = Field.of("left", Person::left).optional();
    static final List<Field<Person, ?>> FIELDS = List.of(NAME, AGE, JOINED, LEFT);
    static final Form<Long, Person> EDIT = Form.of("edit", PEOPLE::byKey, FIELDS, People::build)
            .check(JOINED, LEFT, (joined, left) -> !left.isBefore(joined), "Too early")
            .submitsTo(SAVE);

    final TestStore test = TestStore.of(ALL, Language.of(Locale.GERMANY));
    final ManualWorker<Person, Person> saves = test.hold(SAVE);
    final OpenForm<Person> ann = EDIT.at(1L);
    final List<Boolean> dirty = test.values(ann.isDirty());

    static Person build(Person person, Draft<Person> draft) {
        return new Person(person.id, draft.get(NAME), draft.get(AGE), draft.optional(JOINED), draft.get(LEFT));
    }

    @AfterEach
    void close() {
        test.close();
    }

    void push(String name, int age) {
        test.dispatch(ALL.set(test.get(ALL).put(new Person(1, name, age, Optional.empty(), null))));
    }

    List<Object> shown(OpenForm<Person> form) {
        return Arrays.asList(test.get(form.value(NAME)), test.get(form.value(AGE)));
    }
}
