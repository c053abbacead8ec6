package sluice.release;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static sluice.async.None.NONE;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import sluice.form.Field;
import sluice.form.FieldGroup;
import sluice.form.FieldRows;
import sluice.form.Form;
import sluice.form.OpenForm;
import sluice.store.Action;
import sluice.testing.TestStore;

/** Runs the manual's class with Hibernate Validator. */
class BeanValidationTest {
    record Address(@NotBlank(message = "Enter a city") String city) {}

    record Line(
            String id,
            @Max(value = 9, message = "At most {value}") int quantity) {}

    record Order(
            @Valid Address address,
            @Size(max = 1, message = "One is enough") List<@Valid Line> lines) {}

    static final Field<Address, String> CITY = Field.of("city", Address::city);
    static final Field<Line, Integer> QUANTITY = Field.of("quantity", Line::quantity);
    static final Field<Order, Address> ADDRESS = Field.of("address", Order::address)
            .madeOf(FieldGroup.of(List.of(CITY), (old, draft) -> new Address(draft.get(CITY))));
    static final FieldRows<Order, String, Line> LINES = FieldRows.of(
            "lines",
            Order::lines,
            Line::id,
            FieldGroup.of(List.of(QUANTITY), (old, draft) -> new Line(old.id, draft.get(QUANTITY))));

    @Test
    @SuppressWarnings("unchecked")
    void eachViolationIsTheMessageOfItsField(@TempDir Path folder) throws Exception {
        assertThat(ManualTest.errorsIn(Files.readString(Path.of("../docs/reference/form-parts.md")), folder))
                .isEmpty();
        try (URLClassLoader manual = new URLClassLoader(
                        new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
                TestStore test = TestStore.of()) {
            Method brokenBy = manual.loadClass("Constraints").getMethod("brokenBy", Object.class);
            OpenForm<Order> form = Form.ofNew(
                            "new",
                            new Order(new Address(""), List.of(new Line("a", 1))),
                            List.of(ADDRESS, LINES),
                            (old, draft) -> new Order(draft.get(ADDRESS), draft.get(LINES)))
                    .checkRecord(order -> (Map<String, String>) assertDoesNotThrow(() -> brokenBy.invoke(null, order)))
                    .at(NONE);
            test.dispatch(form.add(LINES, new Line("b", 10)));

            assertThat(test.run(form.check(List.of(ADDRESS, LINES)))).isCompletedWithValue(false);
            assertThat(test.get(form.messages()))
                    .containsExactly(
                            entry(ADDRESS.at(CITY), "Enter a city"),
                            entry(LINES, "One is enough"),
                            entry(LINES.at("b", QUANTITY), "At most 9"));
            test.dispatch(Action.batch(form.set(ADDRESS.at(CITY), "Oslo"), form.remove(LINES, "b")));
            assertThat(test.get(form.isValid())).isTrue();
        }
    }
}
