package sluice.form;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import sluice.store.Action;
import sluice.store.Subscription;

class PartsTest extends Orders {
    @Test
    void oneGroupServesTwoFieldsAndAnEmptyOptionalOneIsNotChecked() {
        test.dispatch(form.set(ADDRESS.at(CITY), "Rome"));
        assertThat(test.get(form.isValid())).isTrue();
        test.dispatch(form.set(BILLING.at(CITY), "Bern"));
        assertThat(test.run(form.submit())).isCompletedWithValue(false);
        assertThat(messages()).containsExactly(entry("billing.street", "Enter a value"));
        test.dispatch(form.set(BILLING, test.get(form.value(ADDRESS))));

        assertThat(submitted())
                .extracting(Order::address, Order::billing)
                .containsExactly(new Address("High St", "Rome"), Optional.of(new Address("High St", "Rome")));
    }

    @Test
    void anOptionalRecordIsRemovedByEmptyingItsFields() {
        test.dispatch(ORDER.set(
                Optional.of(new Order("Ann", FIRST.address(), Optional.of(FIRST.address()), false, "", List.of(A)))));
        test.dispatch(Action.batch(form.set(BILLING.at(CITY), ""), form.set(BILLING.at(STREET), "")));

        assertThat(submitted().billing()).isEmpty();
    }

    @Test
    void aFieldThatDoesNotApplyIsNeitherCheckedNorDirtyNorSent() {
        test.dispatch(form.set(GIFT, true));
        assertThat(test.get(form.isValid())).isFalse();
        test.dispatch(Action.batch(form.set(GREETING, "Hello"), form.set(GIFT, false)));
        assertThat(List.of(test.get(form.applies(GREETING)), test.get(form.isDirty())))
                .containsOnly(false);
        test.dispatch(form.set(GIFT, true));
        assertThat(test.get(form.value(GREETING))).isEqualTo("Hello");
        test.dispatch(form.set(GIFT, false));

        assertThat(submitted()).isEqualTo(FIRST);
    }

    @Test
    void aStepChecksAndShowsItsOwnFieldsAlone() {
        test.dispatch(Action.batch(form.set(ADDRESS.at(CITY), " "), form.set(LINES.at("a", SKU), "")));
        assertThat(test.run(form.check(List.of(CUSTOMER)))).isCompletedWithValue(true);
        assertThat(test.run(form.check(List.of(CUSTOMER, ADDRESS)))).isCompletedWithValue(false);

        assertThat(messages()).containsOnlyKeys("address.city");
    }

    final List<String> asked = new CopyOnWriteArrayList<>();

    private Form<Integer, Order> delivering(Form<Integer, Order> plain) {
        return plain.checkSlowly(
                List.of(CUSTOMER, ADDRESS.at(CITY)),
                (draft, context) -> {
                    asked.add(draft.get(CUSTOMER) + " in " + draft.get(ADDRESS.at(CITY)));
                    context.sleep(Duration.ofSeconds(1));
                    return !draft.get(ADDRESS.at(CITY)).equals("Atlantis");
                },
                "No delivery");
    }

    @Test
    void aStepWaitsForASlowCheckAcrossFields() {
        form = open(this::delivering);
        test.dispatch(form.set(ADDRESS.at(CITY), "Atlantis"));
        CompletableFuture<Boolean> step = test.run(form.check(List.of(ADDRESS, ADDRESS.at(CITY))));
        assertThat(test.get(form.isChecking(ADDRESS.at(CITY)))).isTrue();
        test.advance(Duration.ofSeconds(1));

        assertThat(step).isCompletedWithValue(false);
        assertThat(messages()).containsExactly(entry("address.city", "No delivery"));
        test.dispatch(form.set(ADDRESS.at(CITY), "Rome"));
        step = test.run(form.check(List.of(ADDRESS, ADDRESS.at(CITY))));
        test.advance(Duration.ofSeconds(1));
        assertThat(step).isCompletedWithValue(true);
    }

    @Test
    void whatAPushChangesDuringASubmitIsCheckedToo() {
        form = open(this::delivering);
        test.dispatch(form.set(CUSTOMER, "Bob"));
        CompletableFuture<Boolean> click = test.run(form.submit());
        test.dispatch(ORDER.set(Optional.of(
                new Order("Ann", new Address("Deep St", "Atlantis"), Optional.empty(), false, "", List.of(A)))));
        test.advance(Duration.ofSeconds(5));

        assertThat(click).isCompletedWithValue(false);
        assertThat(asked).containsExactly("Bob in Oslo", "Bob in Atlantis");
        assertThat(saves.calls()).isEmpty();
    }

    @Test
    void aConflictThatArisesDuringASubmitStopsIt() {
        form = open(this::delivering);
        test.dispatch(Action.batch(form.set(CUSTOMER, "Bob"), form.set(LINES.at("a", SKU), "mine"), form.submit()));
        push(new Line("a", "theirs", 1));
        test.advance(Duration.ofSeconds(5));

        assertThat(saves.calls()).isEmpty();
        assertThat(test.get(form.conflicts())).containsExactly(LINES.at("a", SKU));
    }

    @Test
    void noCheckStartsForAViewThatHasGoneAndOneStartsWhenItIsBack() {
        OpenForm<Order> open = delivering(Form.of("closing", (Integer key) -> ORDER, FIELDS, Orders::build))
                .at(1);
        Subscription view = test.store().subscribe(open.isDirty(), dirty -> {});
        test.dispatch(open.set(CUSTOMER, "Bob"));
        view.close();
        test.advance(Duration.ofSeconds(5));
        assertThat(asked).isEmpty();

        List<Boolean> checking = test.values(open.isChecking(ADDRESS.at(CITY)));
        test.advance(Duration.ofSeconds(5));
        assertThat(checking).containsExactly(true, false);
    }

    @Test
    void aCheckOfTheWholeRecordGivesMessagesByPathWhileOtherFieldsAreWrong() {
        form = open(plain -> plain.checkRecord(order -> order.lines().get(1).quantity() > 9
                ? Map.of("lines[1].quantity", "Too many", "", "Too dear")
                : Map.of()));
        test.dispatch(Action.batch(
                form.set(CUSTOMER, null), form.set(LINES.at("b", QUANTITY), 10), form.leave(LINES.at("b", QUANTITY))));

        assertThat(messages()).containsExactly(entry("lines[b].quantity", "Too many"));
        assertThat(test.get(form.message())).isEqualTo("Too dear");
    }

    @Test
    void whatKeepsAFormFromBeingSubmittedShowsIfTheUserHasNotCausedIt() {
        List<String> shown = test.values(form.message(LINES.at("a", QUANTITY)));
        push(new Line("a", "apple", 0));
        assertThat(shown).containsExactly("");
        test.dispatch(form.set(CUSTOMER, "Bob"));

        assertThat(shown).containsExactly("", "0 is too few");
    }

    @Test
    void aCheckOfTwoFieldsShowsOnceEitherIsLeft() {
        List<String> shown = test.values(form.message(LINES.at("a", QUANTITY)));
        test.dispatch(form.set(LINES.at("a", SKU), "eggs"));
        assertThat(shown).containsExactly("");
        test.dispatch(form.leave(LINES.at("a", SKU)));

        assertThat(shown).containsExactly("", "By the half dozen");
    }

    @Test
    void errorsThatAreListedInOneTextReachTheirFields() {
        test.dispatch(form.submit());
        saves.next()
                .fail(new People.Refused(
                        Map.of("", "customer: must not be blank, and lines[1].sku: is unknown, and odd")));

        assertThat(messages())
                .containsExactly(entry("customer", "must not be blank"), entry("lines[b].sku", "is unknown, and odd"));
    }

    @Test
    void aDeletedRecordBlocksUntilTheUserWantsItBack() {
        form = open(Form::blockOnConflict);
        test.dispatch(Action.batch(form.set(CUSTOMER, "Bob"), ORDER.set(Optional.empty())));
        assertThat(test.run(form.submit())).isCompletedWithValue(false);
        test.dispatch(form.keepMine());

        assertThat(submitted().customer()).isEqualTo("Bob");
    }

    @Test
    void aCheckFromOutsideShowsInAnEmptyOptionalRecord() {
        Field<Order, String> street = BILLING.at(STREET);
        for (UnaryOperator<Form<Integer, Order>> check : List.<UnaryOperator<Form<Integer, Order>>>of(
                plain -> plain.check(List.of(CUSTOMER, street), draft -> draft.get(street) != null, "Needed"),
                plain -> plain.checkRecord(order -> Map.of("billing.street", "Needed")))) {
            form = open(check);
            assertThat(test.run(form.check(List.of(BILLING)))).isCompletedWithValue(false);
            assertThat(messages()).containsExactly(entry("billing.street", "Needed"));
        }
    }

    @Test
    void aRecordThatIsNotThereStartsFromItsGroupsBlank() {
        Field<Order, Address> billing =
                Field.ofOptional("billing", Order::billing).madeOf(AN_ADDRESS.startingFrom(new Address("", "Oslo")));
        OpenForm<Order> open = Form.of("blank", (Integer key) -> ORDER, List.of(billing), (old, draft) -> old)
                .at(1);
        assertThat(test.get(open.value(billing))).isNull();
        assertThat(test.get(open.isValid())).isTrue();
        test.dispatch(open.set(billing.at(STREET), "Low St"));

        assertThat(test.get(open.value(billing))).isEqualTo(new Address("Low St", "Oslo"));
    }

    @Test
    void aSlowCheckOfAValueWithoutEqualsIsAskedOnce() {
        AtomicInteger checks = new AtomicInteger();
        Field<Order, Object> odd = Field.of("odd", (Order order) -> new Object())
                .checkSlowly((value, context) -> checks.incrementAndGet() < 9, "never");
        test.dispatch(Form.ofNew("odd", FIRST, List.of(odd), (old, draft) -> old)
                .submitsTo(SAVE)
                .at(NONE)
                .submit());

        assertThat(checks).hasValue(1);
        assertThat(saves.calls()).hasSize(1);
    }

    @Test
    void whatIsTypedIntoAFieldThatNoLongerAppliesOutlastsItsView() {
        Form<Integer, Order> edit = Form.of("hidden", (Integer key) -> ORDER, FIELDS, Orders::build);
        Subscription view = test.store().subscribe(edit.at(1).isDirty(), dirty -> {});
        test.dispatch(Action.batch(
                edit.at(1).set(GIFT, true),
                edit.at(1).set(GREETING, "Hello"),
                edit.at(1).set(GIFT, false)));
        view.close();
        test.settle();

        assertThat(test.get(edit.unfinished())).isEmpty();
        assertThat(test.get(edit.at(1).value(GREETING))).isEqualTo("Hello");
    }
}
