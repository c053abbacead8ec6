package sluice.server;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import java.util.List;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Validates a record with a nested one and a list. */
@RestController
final class OrdersController {
    record Address(@NotBlank String city) {}

    record Line(String id, @Min(1) int quantity) {}

    record Order(@NotBlank String title, @Valid Address address, List<@Valid Line> lines) {}

    @PostMapping("/orders")
    Order check(@Valid @RequestBody Order order) {
        return order;
    }
}
