package sluice.server;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Size;
import java.net.URI;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

/** Refuses in both of Spring's ways: by bean validation, and with problem details. */
@RestController
final class AccountsController {
    record SignUp(
            @NotBlank(message = "Enter a name") String name,
            @Email(message = "That is no address") String email,
            @Size(min = 12, message = "Too short") String password) {}

    @PostMapping("/accounts")
    ResponseEntity<?> signUp(@Valid @RequestBody SignUp account) {
        if (!account.name.equals("admin")) {
            return ResponseEntity.status(HttpStatus.CREATED).body(Map.of("name", account.name));
        }
        ProblemDetail taken = ProblemDetail.forStatusAndDetail(HttpStatus.CONFLICT, "The name is taken");
        taken.setType(URI.create("/problems/taken"));
        taken.setProperty("errors", List.of(Map.of("pointer", "#/name", "detail", "Choose another name")));
        return ResponseEntity.of(taken).build();
    }
}
