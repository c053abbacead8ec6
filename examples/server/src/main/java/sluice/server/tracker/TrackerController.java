package sluice.server.tracker;

import jakarta.validation.Valid;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** The tracker's API. Writes take turns, so that their events are in order, and each can be repeated without harm. */
@RestController
@RequestMapping("/tracker")
final class TrackerController {
    private static final int PAGE = 50;

    record Page(List<Issue> items, boolean hasMore) {}

    private final Database database;
    private final Events events;

    TrackerController(Database database, Events events) {
        this.database = database;
        this.events = events;
    }

    @GetMapping("/projects")
    List<Database.Project> projects() {
        return database.projects();
    }

    @GetMapping("/counts")
    List<Database.Count> counts(@RequestParam(defaultValue = "") List<Long> project) {
        return database.counts(project);
    }

    @GetMapping("/issues")
    Page issues(
            @RequestParam(defaultValue = "") List<Long> project,
            @RequestParam(defaultValue = "") String text,
            @RequestParam(defaultValue = "") List<String> sort,
            @RequestParam(defaultValue = "1") int page) {
        if (page < 1 || !sort.stream().allMatch(by -> Database.ORDERS.containsKey(by.replaceFirst("^-", "")))) {
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "No such page or column");
        }
        List<Issue> found = database.issues(project, text, sort, (page - 1L) * PAGE, PAGE + 1);
        return new Page(found.subList(0, Math.min(PAGE, found.size())), found.size() > PAGE);
    }

    @GetMapping("/issues/{id}")
    Issue issue(@PathVariable long id) {
        return database.issue(id).orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND));
    }

    @PostMapping("/issues")
    synchronized Issue create(@Valid @RequestBody Issue issue) {
        return database.issueCreatedAs(issue.id())
                .orElseGet(() -> events.tell("issue", database.insert(checked(issue))));
    }

    @PutMapping("/issues/{id}")
    synchronized Issue save(
            @PathVariable long id,
            @RequestHeader("If-Match") String version,
            @RequestHeader("Idempotency-Key") Optional<String> key,
            @Valid @RequestBody Issue issue) {
        Issue stored = issue(id);
        if (key.isPresent() && database.wasLastSavedWith(id, key.get())) {
            return stored;
        }
        if (issue.id() != id) {
            throw refusal("id", "It is not the one in the path");
        }
        if (!version.equals("\"" + stored.version() + "\"")) {
            throw new ResponseStatusException(HttpStatus.PRECONDITION_FAILED);
        }
        return events.tell("issue", database.update(checked(issue), key.orElse(null)));
    }

    @GetMapping("/issues/{id}/comments")
    List<Comment> comments(@PathVariable long id) {
        return database.comments(issue(id).id());
    }

    @PostMapping("/comments")
    synchronized Comment comment(@RequestHeader("X-Author") String author, @Valid @RequestBody Comment comment) {
        if (database.issue(comment.issue()).isEmpty()) {
            throw refusal("issue", "There is no such issue");
        }
        return events.tell("comment", database.insert(comment, author));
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
