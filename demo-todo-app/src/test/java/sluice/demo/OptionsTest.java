package sluice.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest {
    @ParameterizedTest
    @CsvSource({
        "--nope,Unknown option --nope.",
        "--data,--data needs a value.",
        "--server --data x,--server needs a value.",
        "--server=localhost,not localhost."
    })
    void aBadCommandLineIsNamed(String line, String message) {
        assertThatThrownBy(() -> Options.parse(List.of(line.split(" ")))).hasMessageEndingWith(message);
    }

    @Test
    void bothSpellingsOfAnOptionWork() {
        Options options = Options.parse(List.of("--server=http://127.0.0.1:3000/api", "--data", "a=b c", "--help"));
        assertThat(options.server().orElseThrow()).hasToString("http://127.0.0.1:3000/api/");
        assertThat(options.data().getFileName()).hasToString("a=b c");
        assertThat(options.help()).isTrue();
    }
}
