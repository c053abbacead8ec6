package sluice.form;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import sluice.form.internal.Message;
import sluice.store.Selector;

/** The selectors of one key of a form. Each is made once, so that those who ask share its work. Any thread. */
final class Sheet<K, R> {
    /** What an entry holds of one field. */
    record Slot(
            FieldState.Layers layers,
            boolean showsProblems,
            Entry.@Nullable Answer answer,
            @Nullable Message refusal) {}

    /** The selectors of one field. */
    final class Of {
        final Selector<Slot> slot;
        final Selector<FieldState> state;

        /** What is wrong with it by itself. */
        private final Selector<Optional<Message>> own;

        private Of(Field<R, ?> field) {
            slot = entry.part(slots, field.name());
            state = Selector.combine(
                    Selector.combine(
                            record,
                            isLoaded,
                            (now, loaded) -> new FieldState.Original(
                                    loaded, now.map(field.read).orElse(null))),
                    slot.map(Slot::layers),
                    FieldState::of);
            own = state.map(now -> now.problem(field));
        }
    }

    final Form<K, R> form;
    final K key;
    final Selector<Optional<R>> source;
    final Selector<Entry<K, R>> entry;
    final Selector<Optional<R>> record;
    final Selector<Boolean> isLoaded;
    private final Map<Field<R, ?>, Of> fields = new ConcurrentHashMap<>();
    private final Map<Field<R, ?>, Selector<Optional<Message>>> problems = new ConcurrentHashMap<>();

    private final Selector.Partition<Entry<K, R>, String, Slot> slots = new Selector.Partition<>() {
        @Override
        public Slot get(Entry<K, R> whole, String name) {
            return new Slot(
                    whole.layersOf(name, form.isNew),
                    whole.tried || whole.left.contains(name),
                    whole.answers.get(name),
                    whole.messages.get(name));
        }

        @Override
        public void forEachChanged(Entry<K, R> before, Entry<K, R> after, Consumer<String> changed) {
            form.fields.stream()
                    .map(Field::name)
                    .filter(name -> !get(before, name).equals(get(after, name)))
                    .forEach(changed);
        }
    };

    Sheet(Form<K, R> form, K key) {
        this.form = form;
        this.key = key;
        this.source = requireNonNull(form.source.apply(key), "The source of a form gave no selector");
        Entry<K, R> none = new Entry<>(key);
        this.entry = form.drafts
                .entries
                .byKey(key)
                .map(found -> found.orElse(none))
                .whileObserved(store -> form.in(store).open(this));
        this.record = Selector.combine(source, entry.map(now -> now.record), (present, last) -> present.or(() -> last));
        this.isLoaded =
                Selector.combine(source, entry.map(now -> now.seen), (present, seen) -> present.isPresent() || seen);
    }

    Of of(Field<R, ?> field) {
        return fields.computeIfAbsent(field, unused -> {
            form.requireOwn(field);
            return new Of(field);
        });
    }

    /** Returns a selector of what blocks a submit at a field, whether or not that is shown yet. */
    Selector<Optional<Message>> problem(Field<R, ?> field) {
        return problems.computeIfAbsent(field, unused -> {
            Of one = of(field);
            List<Selector<Optional<Message>>> each = new ArrayList<>(List.of(one.own));
            form.rules().stream()
                    .filter(rule -> rule.shownAt() == field)
                    .map(this::broken)
                    .forEach(each::add);
            if (field.hasSlowChecks()) {
                each.add(answer(field).map(known -> known.flatMap(Entry.Answer::problem)));
            }
            return Selector.all(each)
                    .map(found -> found.stream().flatMap(Optional::stream).findFirst());
        });
    }

    /** An answer counts only for the value that it was given for. */
    Selector<Optional<Entry.Answer>> answer(Field<R, ?> field) {
        Of one = of(field);
        return Selector.combine(
                one.state,
                one.slot,
                (state, slot) -> Optional.ofNullable(slot.answer)
                        .filter(known -> FieldState.same(known.value(), state.value())));
    }

    /** Returns a selector of the value that a field's slow checks have yet to pass. The record's own needs none. */
    Selector<Optional<Object>> unchecked(Field<R, ?> field) {
        return Selector.combine(
                of(field).state,
                problem(field),
                answer(field),
                (state, problem, answer) -> Optional.ofNullable(state.value())
                        .filter(value -> field.hasSlowChecks()
                                && problem.isEmpty()
                                && answer.isEmpty()
                                && (form.isNew || state.dirty())));
    }

    private Selector<Optional<Message>> broken(Form.Rule<R> rule) {
        Selector<Boolean> ready = Selector.all(
                        rule.reads().stream().map(field -> of(field).own).toList())
                .map(own -> own.stream().allMatch(Optional::isEmpty));
        return Selector.combine(
                ready,
                draftOf(rule.reads()),
                isLoaded,
                (isReady, draft, loaded) -> isReady && loaded && !rule.isRight().test(draft)
                        ? Optional.of(rule.message())
                        : Optional.empty());
    }

    private Selector<Draft<R>> draftOf(List<? extends Field<R, ?>> some) {
        return Selector.all(some.stream().map(field -> of(field).state).toList())
                .map(states -> {
                    Map<Field<R, ?>, FieldState> values = new LinkedHashMap<>();
                    for (int i = 0; i < some.size(); i++) {
                        values.put(some.get(i), states.get(i));
                    }
                    return new Draft<>(values);
                });
    }

    <T> Selector<List<T>> ofEach(Function<Field<R, ?>, Selector<T>> selector) {
        return Selector.all(form.fields.stream().map(selector).toList());
    }
}
