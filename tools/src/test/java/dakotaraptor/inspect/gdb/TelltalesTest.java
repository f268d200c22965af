package dakotaraptor.inspect.gdb;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.elf.BadElfException;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.elf.Symbols;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class TelltalesTest {
    @Test
    void aFewNamesTellEveryOneOfOurProgramsFromEveryOther() throws IOException, BadElfException {
        List<Symbols> programs = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(Path.of("../user/bin"))) {
            for (Path file : files) {
                programs.add(ElfFile.parse(Files.readAllBytes(file)).symbols());
            }
        }

        Telltales telltales = new Telltales(programs);

        assertThat(programs.stream().map(telltales::in))
                .hasSizeGreaterThan(50)
                .doesNotHaveDuplicates()
                .allMatch(telltales::identify);
        assertThat(telltales.names()).hasSizeLessThan(programs.size());
    }
}
