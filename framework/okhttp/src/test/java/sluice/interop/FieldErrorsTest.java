package sluice.interop;

import static org.assertj.core.api.Assertions.assertThat;
import static sluice.async.None.NONE;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.async.AsyncAction;
import sluice.async.None;
import sluice.form.Field;
import sluice.form.FieldGroup;
import sluice.form.FieldRows;
import sluice.form.Form;
import sluice.form.OpenForm;
import sluice.http.Endpoint;
import sluice.http.Http;
import sluice.testing.TestStore;

/** Real servers refuse an order, with its address and one of its lines. */
@Tag("interop")
class FieldErrorsTest {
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

    private static void assertEachIsAtItsField(Peer server, String path) {
        Order wrong = new Order("", new Address(""), List.of(new Line("a", 1), new Line("b", 0)));
        OpenForm<Order> form = Form.ofNew("new", wrong, List.of(TITLE, ADDRESS, LINES), (old, draft) -> old)
                .submitsTo(AsyncAction.of(
                        "save",
                        Http.worker(
                                None.class, (Order order) -> Endpoint.post(path).json(order))))
                .at(NONE);
        try (TestStore test = TestStore.of(Http.builder(server.url()).build())) {
            test.values(form.isDirty());
            assertThat(test.run(form.submit())).isCompletedWithValue(false);

            assertThat(test.get(form.messages())).containsOnlyKeys(TITLE, ADDRESS.at(CITY), LINES.at("b", QUANTITY));
            assertThat(test.get(form.message(LINES.at("b", QUANTITY)))).contains("greater than or equal to 1");
            assertThat(test.get(form.message())).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void spring(boolean withProblemDetails) throws Exception {
        try (Peer server =
                Peer.spring("--spring.mvc.problemdetails.enabled=" + withProblemDetails, "--spring.web.locale=en")) {
            assertEachIsAtItsField(server, "orders");
        }
    }

    @Test
    void django(@TempDir Path folder) throws Exception {
        try (Peer server = Peer.django(folder.resolve("orders.db"))) {
            assertEachIsAtItsField(server, "orders/");
        }
    }
}
