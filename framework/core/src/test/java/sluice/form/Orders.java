package sluice.form;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import sluice.async.AsyncAction;
import sluice.async.AsyncContext;
import sluice.store.Slice;
import sluice.testing.ManualWorker;
import sluice.testing.TestStore;

/** A form with parts on a slice, and a store in which the test answers each save. */
abstract class Orders {
    record Address(String street, String city) {}

    record Line(String id, String sku, int quantity) {}

    record Order(
            String customer,
            Address address,
            Optional<Address> billing,
            boolean gift,
            String greeting,
            List<Line> lines) {
        Order with(Line... others) {
            return new Order(customer, address, billing, gift, greeting, List.of(others));
        }
    }

    static final Line A = new Line("a", "apple", 1);
    static final Line B = new Line("b", "bread", 2);
    static final Line C = new Line("c", "cheese", 3);
    static final Order FIRST =
            new Order("Ann", new Address("High St", "Oslo"), Optional.empty(), false, "", List.of(A, B, C));
    static final Slice<Optional<Order>> ORDER = Slice.of("order", Optional.of(FIRST));
    static final AsyncAction<Order, Order> SAVE = AsyncAction.of("save", (Order order, AsyncContext context) -> order);

    static final Field<Address, String> STREET =
            Field.of("street", Address::street).required();
    static final Field<Address, String> CITY = Field.of("city", Address::city).required();
    static final FieldGroup<Address> AN_ADDRESS =
            FieldGroup.of(List.of(STREET, CITY), (old, draft) -> new Address(draft.get(STREET), draft.get(CITY)));
    static final Field<Line, String> SKU = Field.of("sku", Line::sku).required();
    static final Field<Line, Integer> QUANTITY = Field.of("quantity", Line::quantity)
            .check(count -> count > 0 ? Optional.empty() : Optional.of(count + " is too few"));
    static final FieldGroup<Line> A_LINE = FieldGroup.<Line>of(
                    List.of(SKU, QUANTITY), (old, draft) -> new Line(old.id, draft.get(SKU), draft.get(QUANTITY)))
            .check(SKU, QUANTITY, (sku, count) -> !sku.equals("eggs") || count % 6 == 0, "By the half dozen");

    static final Field<Order, String> CUSTOMER =
            Field.of("customer", Order::customer).required();
    static final Field<Order, Address> ADDRESS =
            Field.of("address", Order::address).madeOf(AN_ADDRESS);
    static final Field<Order, Address> BILLING =
            Field.ofOptional("billing", Order::billing).madeOf(AN_ADDRESS);
    static final Field<Order, Boolean> GIFT = Field.of("gift", Order::gift);
    static final Field<Order, String> GREETING =
            Field.of("greeting", Order::greeting).required().onlyIf(GIFT, gift -> gift);
    static final FieldRows<Order, String, Line> LINES =
            FieldRows.of("lines", Order::lines, Line::id, A_LINE).check(lines -> !lines.isEmpty(), "Add a line");
    static final List<Field<Order, ?>> FIELDS = List.of(CUSTOMER, ADDRESS, BILLING, GIFT, GREETING, LINES);

    final TestStore test = TestStore.of(ORDER, Language.of(Locale.UK));
    final ManualWorker<Order, Order> saves = test.hold(SAVE);
    OpenForm<Order> form = open(UnaryOperator.identity());

    static Order build(Order old, Draft<Order> draft) {
        return new Order(
                draft.get(CUSTOMER),
                draft.get(ADDRESS),
                draft.optional(BILLING),
                draft.get(GIFT),
                draft.optional(GREETING).orElse(""),
                draft.get(LINES));
    }

    final OpenForm<Order> open(UnaryOperator<Form<Integer, Order>> settings) {
        OpenForm<Order> open = settings.apply(
                        Form.of("edit" + UUID.randomUUID(), (Integer key) -> ORDER, FIELDS, Orders::build))
                .submitsTo(SAVE)
                .at(1);
        test.values(open.canSubmit());
        return open;
    }

    @AfterEach
    void close() {
        test.close();
    }

    void push(Line... lines) {
        test.dispatch(ORDER.set(Optional.of(FIRST.with(lines))));
    }

    Order submitted() {
        test.dispatch(form.submit());
        return saves.next().argument();
    }

    Map<String, String> messages() {
        Map<String, String> all = new LinkedHashMap<>();
        test.get(form.messages()).forEach((field, text) -> all.put(field.name(), text));
        return all;
    }
}
