package sluice.server.tracker;

import jakarta.validation.Valid;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.server.ResponseStatusException;

/** The tracker's API. Writes take turns, so that their events are in order, and each can be repeated without harm. */
@RestController
@RequestMapping("/tracker")
final class TrackerController {
    private static final String KEY = "Idempotency-Key";

    private final Database database;
    private final Additions additions;
    private final Events events;

    TrackerController(Database database, Additions additions, Events events) {
        this.database = database;
        this.additions = additions;
        this.events = events;
    }

    @GetMapping("/projects")
    List<Database.Project> projects() {
        return database.projects();
    }

    @GetMapping("/issues/changes")
    synchronized Database.Delta changes(@RequestParam long since) {
        return database.changesSince(since);
    }

    @GetMapping("/issues/{id}")
    Issue issue(@PathVariable long id) {
        return found(database.issue(id));
    }

    @PostMapping("/issues")
    synchronized Issue create(@RequestHeader(KEY) UUID key, @Valid @RequestBody Issue issue) {
        return database.issueCreatedAs(referenceOf(key))
                .orElseGet(() -> events.tell("issue", database.insert(checked(issue), referenceOf(key))));
    }

    @PutMapping("/issues/{id}")
    synchronized Issue save(
            @PathVariable long id,
            @RequestHeader("If-Match") String version,
            @RequestHeader(KEY) String key,
            @Valid @RequestBody Issue issue) {
        if (database.wasLastSavedWith(id, key)) {
            return issue(id);
        }
        if (issue.id() != id) {
            throw refusal("id", "It is not the one in the path");
        }
        requireVersion(id, version);
        return events.tell("issue", database.update(checked(issue), key));
    }

    @DeleteMapping("/issues/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    synchronized void delete(@PathVariable long id, @RequestHeader("If-Match") String version) {
        requireVersion(id, version);
        database.delete(id);
        events.tell("deleted", Map.of("id", id));
    }

    @PostMapping("/fill")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    synchronized void fill() {
        database.fillTo(100_000);
        events.tell("many", Map.of());
    }

    @GetMapping("/comments")
    List<Comment> comments(@RequestParam long issue) {
        return additions.comments(issue);
    }

    @GetMapping("/comments/{id}")
    Comment comment(@PathVariable long id) {
        return found(additions.comment(id));
    }

    @PostMapping("/comments")
    synchronized Comment comment(
            @RequestHeader("X-Author") String author,
            @RequestHeader(KEY) UUID key,
            @Valid @RequestBody Comment comment) {
        requireIssue(comment.issue());
        return events.tell("comment", additions.insert(comment, author, referenceOf(key)));
    }

    @GetMapping("/attachments")
    List<Attachment> attachments(@RequestParam long issue) {
        return additions.attachments(issue);
    }

    @GetMapping("/attachments/{id}")
    Attachment attachment(@PathVariable long id) {
        return found(additions.attachment(id));
    }

    @GetMapping(path = "/attachments/{id}/content", produces = MediaType.APPLICATION_OCTET_STREAM_VALUE)
    byte[] content(@PathVariable long id) {
        return found(additions.contentOf(id));
    }

    @PostMapping("/attachments")
    synchronized Attachment attach(
            @RequestParam long issue,
            @RequestParam String name,
            @RequestHeader(KEY) UUID key,
            @RequestPart MultipartFile file)
            throws IOException {
        requireIssue(issue);
        return events.tell("attachment", additions.attach(issue, name, file.getBytes(), referenceOf(key)));
    }

    private static long referenceOf(UUID key) {
        return key.getMostSignificantBits() ^ key.getLeastSignificantBits();
    }

    private static <T> T found(Optional<T> row) {
        return row.orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND));
    }

    private void requireIssue(long id) {
        if (database.issue(id).isEmpty()) {
            throw refusal("issue", "Its issue has been deleted");
        }
    }

    private void requireVersion(long id, String version) {
        if (!version.equals("\"" + issue(id).version() + "\"")) {
            throw new ResponseStatusException(HttpStatus.PRECONDITION_FAILED);
        }
    }

    private Issue checked(Issue issue) {
        if (database.projects().stream().noneMatch(project -> project.id() == issue.project())) {
            throw refusal("project", "There is no such project");
        }
        if (database.isTitleTaken(issue)) {
            throw refusal("title", "The project has an issue with this title");
        }
        return issue;
    }

    private static ErrorResponseException refusal(String field, String why) {
        ProblemDetail problem = ProblemDetail.forStatus(HttpStatus.BAD_REQUEST);
        problem.setProperty("errors", List.of(Map.of("pointer", "#/" + field, "detail", why)));
        return new ErrorResponseException(HttpStatus.BAD_REQUEST, problem, null);
    }

    @ExceptionHandler
    ResponseEntity<ProblemDetail> asProblem(ErrorResponseException refused) {
        return ResponseEntity.of(refused.getBody()).build();
    }
}
