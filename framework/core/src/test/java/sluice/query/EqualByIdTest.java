package sluice.query;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import sluice.async.None;
import sluice.collection.Entities;
import sluice.collection.EntitySelector;
import sluice.store.Slice;
import sluice.testing.TestStore;

/** Values whose {@code equals} compares ids alone, as JPA entities do. */
class EqualByIdTest {
    static class Customer {
        final long id;
        final String name;
        final List<Customer> partners = new ArrayList<>();
        private int hash;

        Customer(long id, String name) {
            this.id = id;
            this.name = name;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Customer that && id == that.id;
        }

        @Override
        public int hashCode() {
            hash = Long.hashCode(id);
            return hash;
        }
    }

    record Named(long id, String name) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Named that && id == that.id;
        }

        @Override
        public int hashCode() {
            return Long.hashCode(id);
        }
    }

    record Order(int number, List<Customer> buyers) {}

    static Customer inACircle(String name) {
        Customer first = new Customer(1, "first");
        Customer second = new Customer(2, name);
        first.partners.add(second);
        second.partners.add(first);
        return first;
    }

    static Stream<Function<String, Object>> shapes() {
        return Stream.of(
                name -> new Customer(1, name),
                name -> new Named(1, name),
                name -> List.of(new Customer(1, name)),
                name -> Set.of(new Customer(1, name)),
                name -> Optional.of(new Customer(1, name)),
                name -> Map.of(1, new Customer(1, name)),
                name -> new Order(1, List.of(new Customer(1, name))),
                name -> new Pages<>(List.of(Page.numbered(List.of(new Customer(1, name)), false)), false),
                name -> Entities.<Long, Customer>keyedBy(it -> it.id).put(new Customer(1, name)),
                EqualByIdTest::inACircle);
    }

    @ParameterizedTest
    @MethodSource("shapes")
    void aReloadShowsWhatHasChangedAndKeepsWhatHasNot(Function<String, Object> shape) {
        AtomicReference<String> name = new AtomicReference<>("Ann");
        Query<None, Object> query = Query.of("query", context -> shape.apply(name.get()));
        try (TestStore test = TestStore.of()) {
            test.dispatch(query.fetch(NONE));
            List<Optional<Object>> shown = test.values(query.data(NONE));

            test.dispatch(query.refetch(NONE));
            assertThat(shown).hasSize(1);

            name.set("Anna");
            test.dispatch(query.refetch(NONE));
            assertThat(shown).hasSize(2);
        }
    }

    @Test
    void aRowThatIsPutShowsInEverySelector() {
        Slice<Entities<Long, Customer>> slice = Slice.of(
                "customers", Entities.<Long, Customer>keyedBy(it -> it.id).put(new Customer(1, "Ann")));
        EntitySelector<Long, Customer> all = EntitySelector.of(slice);
        try (TestStore test = TestStore.of(slice)) {
            List<String> names = test.values(all.byKey(1L).map(found -> found.orElseThrow().name));
            List<Integer> annas =
                    test.values(all.where(it -> it.name.equals("Anna")).map(Entities::size));
            Entities<Long, Customer> before = test.get(slice);

            test.dispatch(slice.set(before.put(new Customer(1, "Anna"))));

            assertThat(names).containsExactly("Ann", "Anna");
            assertThat(annas).containsExactly(0, 1);
            assertThat(test.get(slice).changesFrom(before)).hasSize(1);
            assertThat(before.put(new Customer(1, "Ann"))).isSameAs(before);
        }
    }

    static class Bean {
        private String name = "";

        void setName(String name) {
            this.name = name;
        }

        String getName() {
            return name;
        }
    }

    record Screen(List<Bean> beans) {}

    @Test
    void aMutableModelIsWarnedOfOnce() {
        List<String> warnings = new ArrayList<>();
        Logger log = Logger.getLogger("sluice.store");
        Handler handler = new Handler() {
            @Override
            public void publish(LogRecord entry) {
                warnings.add(entry.getMessage());
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };
        log.addHandler(handler);
        try {
            assertThat(Slice.of("screen", new Screen(List.of())).initial().beans())
                    .isEmpty();
            assertThat(Entities.keyedBy(Bean::getName).put(new Bean()).size()).isEqualTo(1);
            assertThat(Slice.of("fine", new Customer(1, "Ann")).name()).isEqualTo("fine");
        } finally {
            log.removeHandler(handler);
        }
        assertThat(warnings).singleElement().asString().contains("Bean is mutable: 'name'", "Make it a record");
    }

    static class Commit extends Customer {
        final String hash;
        final Collection<Object> files;

        Commit(String hash, Collection<Object> files) {
            super(1, "");
            this.hash = hash;
            this.files = files;
        }
    }

    @Test
    void aFieldNamedHashCountsAndOneThatCannotBeReadIsAChange() {
        Supplier<List<Object>> detached = () -> new AbstractList<>() {
            @Override
            public Object get(int index) {
                throw new IllegalStateException("No session");
            }

            @Override
            public int size() {
                throw new IllegalStateException("No session");
            }
        };
        Entities<Long, Commit> none = Entities.keyedBy(it -> it.id);
        Commit lazy = new Commit("a", detached.get());

        assertThat(none.put(new Commit("a", List.of()))
                        .put(new Commit("b", List.of()))
                        .at(0)
                        .hash)
                .isEqualTo("b");
        assertThat(none.put(new Commit("a", detached.get())).put(lazy).at(0)).isSameAs(lazy);
    }
}
