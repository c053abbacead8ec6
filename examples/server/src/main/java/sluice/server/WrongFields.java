package sluice.server;

import java.util.Map;
import java.util.Objects;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseEntity;
import org.springframework.validation.FieldError;
import org.springframework.web.bind.MethodArgumentNotValidException;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.context.request.WebRequest;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;

/** Names the wrong fields in problem details, which Spring's own do not. */
@ControllerAdvice
@ConditionalOnBooleanProperty("spring.mvc.problemdetails.enabled")
final class WrongFields extends ResponseEntityExceptionHandler {
    @Override
    protected ResponseEntity<Object> handleMethodArgumentNotValid(
            MethodArgumentNotValidException invalid, HttpHeaders headers, HttpStatusCode status, WebRequest request) {
        invalid.getBody()
                .setProperty(
                        "errors",
                        invalid.getAllErrors().stream()
                                .map(error -> Map.of(
                                        "field",
                                        error instanceof FieldError wrong ? wrong.getField() : "",
                                        "detail",
                                        Objects.toString(error.getDefaultMessage(), error.getCode())))
                                .toList());
        return new ResponseEntity<>(invalid.getBody(), headers, status);
    }
}
