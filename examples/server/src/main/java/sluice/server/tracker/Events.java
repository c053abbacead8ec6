package sluice.server.tracker;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/** Tells every client of each change. One that has missed some reloads. */
@RestController
@EnableScheduling
final class Events {
    private final List<SseEmitter> listeners = new ArrayList<>();

    @GetMapping("/tracker/events")
    synchronized SseEmitter listen() throws IOException {
        SseEmitter emitter = new SseEmitter(0L);
        emitter.send(SseEmitter.event().comment("open"));
        listeners.add(emitter);
        return emitter;
    }

    @Scheduled(fixedDelay = 15_000)
    void showLife() {
        send(() -> SseEmitter.event().comment("alive"));
    }

    <T> T tell(String name, T changed) {
        send(() -> SseEmitter.event().name(name).data(changed));
        return changed;
    }

    private synchronized void send(Supplier<SseEmitter.SseEventBuilder> event) {
        listeners.removeIf(emitter -> {
            try {
                emitter.send(event.get());
                return false;
            } catch (IOException | IllegalStateException gone) {
                return true;
            }
        });
    }
}
