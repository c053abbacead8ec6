package sluice.http;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.form.Field;
import sluice.form.FieldGroup;
import sluice.form.FieldRows;
import sluice.form.Form;
import sluice.form.OpenForm;
import sluice.testing.TestStore;

/** An order whose title, city and second line are wrong. */
public final class RefusedOrder {
    record Address(String city) {}

    record Line(String id, int quantity) {}

    record Order(String title, Address address, List<Line> lines) {}

    static final Field<Order, String> TITLE = Field.of("title", Order::title);
    static final Field<Address, String> CITY = Field.of("city", Address::city);
    static final Field<Line, Integer> QUANTITY = Field.of("quantity", Line::quantity);
    static final Field<Order, Address> ADDRESS =
            Field.of("address", Order::address).madeOf(FieldGroup.of(List.of(CITY), (old, draft) -> old));
    static final FieldRows<Order, String, Line> LINES =
            FieldRows.of("lines", Order::lines, Line::id, FieldGroup.of(List.of(QUANTITY), (old, draft) -> old));

    private RefusedOrder() {}

    /** Submits it, and returns the messages by where the form shows them. */
    public static Map<String, String> messagesFrom(Http http, String path) {
        Order wrong = new Order("", new Address(""), List.of(new Line("a", 1), new Line("b", 0)));
        OpenForm<Order> form = Form.ofNew("new", wrong, List.of(TITLE, ADDRESS, LINES), (old, draft) -> old)
                .submitsTo(AsyncAction.of(
                        "save",
                        Http.worker(
                                None.class, (Order order) -> Endpoint.post(path).json(order))))
                .at(NONE);
        try (TestStore test = TestStore.of(http)) {
            test.values(form.isDirty());
            assertThat(test.run(form.submit())).isCompletedWithValue(false);

            Map<String, String> messages = new LinkedHashMap<>();
            messages.put("title", test.get(form.message(TITLE)));
            messages.put("city", test.get(form.message(ADDRESS.at(CITY))));
            messages.put("first", test.get(form.message(LINES.at("a", QUANTITY))));
            messages.put("second", test.get(form.message(LINES.at("b", QUANTITY))));
            messages.put("form", test.get(form.message()));
            messages.values().removeIf(String::isEmpty);
            return messages;
        }
    }
}
