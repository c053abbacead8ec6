package sluice.interop;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sluice.http.Http;
import sluice.http.RefusedOrder;

/** Real servers refuse an order, with its address and one of its lines. */
@Tag("interop")
class FieldErrorsTest {
    private static void assertEachIsAtItsField(Peer server, String path) {
        Map<String, String> messages =
                RefusedOrder.messagesFrom(Http.builder(server.url()).build(), path);

        assertThat(messages).containsOnlyKeys("title", "city", "second");
        assertThat(messages.get("second")).contains("greater than or equal to 1");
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
