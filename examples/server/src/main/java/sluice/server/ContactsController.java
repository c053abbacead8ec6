package sluice.server;

import static java.util.Objects.requireNonNull;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Email;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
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
import org.springframework.web.servlet.support.ServletUriComponentsBuilder;

/** Contacts in the usual ways of Spring: pages from 0 in an envelope, versions as ETags, and writes without a body. */
@RestController
@RequestMapping("/contacts")
final class ContactsController {
    record Contact(
            @Nullable Long id,
            String name,
            @Email @Nullable String email,
            @Nullable Long version) {}

    record Page(List<Contact> content, int number, boolean last) {}

    private final Map<Long, Contact> contacts = new TreeMap<>();
    private long lastId;

    @GetMapping
    synchronized Page list(
            @RequestParam(defaultValue = "") String name,
            @RequestParam(defaultValue = "0") int page,
            @RequestParam(defaultValue = "20") long size) {
        List<Contact> found = contacts.values().stream()
                .filter(contact -> contact.name.contains(name))
                .toList();
        return new Page(found.stream().skip(page * size).limit(size).toList(), page, (page + 1) * size >= found.size());
    }

    @GetMapping("/{id}")
    synchronized ResponseEntity<Contact> one(@PathVariable long id) {
        Contact contact = stored(id);
        return ResponseEntity.ok().eTag(tagOf(contact)).body(contact);
    }

    @PostMapping
    synchronized ResponseEntity<Void> create(@Valid @RequestBody Contact contact) {
        if (contact.id != null) {
            throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "A new contact has no id");
        }
        contacts.put(++lastId, new Contact(lastId, contact.name, contact.email, 0L));
        return ResponseEntity.created(ServletUriComponentsBuilder.fromCurrentRequest()
                        .path("/{id}")
                        .build(lastId))
                .build();
    }

    @PutMapping("/{id}")
    synchronized ResponseEntity<Void> save(
            @PathVariable long id, @RequestHeader("If-Match") String tag, @Valid @RequestBody Contact contact) {
        contacts.put(id, new Contact(id, contact.name, contact.email, requireNonNull(unchanged(id, tag).version) + 1));
        return ResponseEntity.noContent().build();
    }

    @DeleteMapping("/{id}")
    synchronized ResponseEntity<Void> delete(@PathVariable long id, @RequestHeader("If-Match") String tag) {
        contacts.remove(unchanged(id, tag).id);
        return ResponseEntity.noContent().build();
    }

    private Contact stored(long id) {
        return Optional.ofNullable(contacts.get(id))
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND));
    }

    private Contact unchanged(long id, String tag) {
        Contact contact = stored(id);
        if (!tag.equals(tagOf(contact))) {
            throw new ResponseStatusException(HttpStatus.PRECONDITION_FAILED);
        }
        return contact;
    }

    private static String tagOf(Contact contact) {
        return "\"" + contact.version + "\"";
    }
}
