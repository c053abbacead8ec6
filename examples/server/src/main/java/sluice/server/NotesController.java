package sluice.server;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** Notes with ids of the server's and versions, and a stream of their changes that can be resumed. */
@RestController
final class NotesController {
    record Note(long id, String text, long version, long reference) {}

    private final List<Note> notes = new ArrayList<>();
    private final List<Note> changes = new ArrayList<>();
    private final List<SseEmitter> listeners = new ArrayList<>();

    @GetMapping("/notes")
    synchronized List<Note> all() {
        return List.copyOf(notes);
    }

    @PostMapping("/notes")
    synchronized Note create(@RequestBody Note note) {
        notes.add(new Note(notes.size() + 1, note.text, 1, note.id));
        return changed(notes.get(notes.size() - 1));
    }

    @PutMapping("/notes/{id}")
    synchronized Note save(@PathVariable int id, @RequestHeader("If-Match") String version, @RequestBody Note note) {
        if (id < 1 || id > notes.size()) {
            throw new ResponseStatusException(HttpStatus.NOT_FOUND);
        }
        Note old = notes.get(id - 1);
        if (!version.equals("\"" + old.version + "\"")) {
            throw new ResponseStatusException(HttpStatus.PRECONDITION_FAILED);
        }
        notes.set(id - 1, new Note(id, note.text, old.version + 1, old.reference));
        return changed(notes.get(id - 1));
    }

    @GetMapping("/notes/events")
    synchronized SseEmitter events(@RequestHeader("Last-Event-ID") Optional<Integer> last) throws IOException {
        SseEmitter emitter = new SseEmitter(0L);
        emitter.send(SseEmitter.event().comment("open"));
        for (int next = last.orElse(changes.size()) + 1; next <= changes.size(); next++) {
            send(emitter, next);
        }
        listeners.add(emitter);
        return emitter;
    }

    /** Ends all streams, as a restart would. */
    @PostMapping("/notes/hang-up")
    synchronized void hangUp() {
        listeners.forEach(SseEmitter::complete);
        listeners.clear();
    }

    private Note changed(Note note) {
        changes.add(note);
        listeners.removeIf(emitter -> !send(emitter, changes.size()));
        return note;
    }

    private boolean send(SseEmitter emitter, int number) {
        try {
            emitter.send(
                    SseEmitter.event().id(String.valueOf(number)).name("note").data(changes.get(number - 1)));
            return true;
        } catch (IOException | IllegalStateException gone) {
            return false;
        }
    }
}
