package dakotaraptor.vm.firmware;

import static dakotaraptor.vm.board.Guests.board;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Privilege;
import dakotaraptor.vm.device.FakeLine;
import dakotaraptor.vm.elf.ElfBuilder;
import dakotaraptor.vm.elf.Symbol;
import dakotaraptor.vm.isa.Assembler;
import dakotaraptor.vm.isa.Program;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.memory.Ram;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class GuestTest {
    private static final Guest.File RAW = new Guest.File("raw", new byte[] {1, 2, 3, 4});

    @Test
    void aRawKernelStartsInSupervisorModeWithTheDeviceTree() throws BootException {
        Machine machine = board().boot(Guest.kernel(RAW));

        assertThat(machine.hart().privilege()).isEqualTo(Privilege.SUPERVISOR);
        assertThat(machine.ram().load(machine.hart().pc(), 4)).isEqualTo(0x0403_0201);
        assertThat(machine.ram().load(machine.hart().register(Reg.A1), 4)).isEqualTo(0xedfe_0dd0L);
    }

    @ParameterizedTest
    @CsvSource({"0x80000000, MACHINE", "0x80200000, SUPERVISOR"})
    void aKernelLinkedHighIsEnteredAtItsPhysicalAddress(long physical, Privilege privilege) throws BootException {
        Machine machine = board().boot(Guest.kernel(elf(0xffff_ffff_8000_0000L, physical)));

        assertThat(machine.hart().pc()).isEqualTo(physical);
        assertThat(machine.hart().privilege()).isEqualTo(privilege);
    }

    @Test
    void firmwareIsToldWhereTheKernelIs() throws BootException {
        Machine machine = board().boot(Guest.firmware(RAW, elf(0x8010_0000L, 0x8010_0000L)));

        assertThat(machine.hart().pc()).isEqualTo(Ram.BASE);
        assertThat(machine.ram().loadWord(machine.hart().register(Reg.A2) + 16)).isEqualTo(0x8010_0000L);
    }

    @ParameterizedTest
    @CsvSource({"0x10000, is it a kernel for this board", "0x80400000, --memory", "0x80000001, odd address"})
    void anImageThatCannotRunIsRefused(long address, String advice) {
        assertThatThrownBy(() -> board().boot(Guest.kernel(elf(address, address))))
                .isInstanceOf(BootException.class)
                .hasMessageStartingWith("kernel: ")
                .hasMessageContaining(advice);
    }

    @ParameterizedTest
    @CsvSource({"0, 0", "5, 5", "256, 255"})
    void toHostPrintsAndGivesTheStatus(int code, int status) throws BootException {
        Program program = Assembler.assemble("""
                    la s0, tohost
                    li t0, 0x0101000000000041
                    sd t0, 0(s0)
                    la t0, call
                    la t1, text
                    sd t1, 16(t0)
                    sd t0, 0(s0)
                    li t0, %d
                    sw t0, 0(s0)
                    .word 0
                    .balign 8
                tohost: .dword 0
                call: .dword 64, 1, 0, 2
                text: .string "BC"
                """.formatted(2 * code + 1), Ram.BASE);
        List<Symbol> symbols = List.of(new Symbol("tohost", program.address("tohost"), 8, false));
        Guest.File file = new Guest.File("test", ElfBuilder.build(Ram.BASE, Ram.BASE, program.bytes(), symbols));
        FakeLine line = FakeLine.pipe();

        assertThat(board().serial(line).boot(Guest.firmware(file)).run()).isEqualTo(new Halt.PoweredOff(status));
        assertThat(line.output()).isEqualTo("ABC");
    }

    @ParameterizedTest
    @CsvSource({
        "halfway as in QEMU,       0,        4,         0x81200000",
        "lower if it is large,     0,        0x1000000, 0x80e00000",
        "above all of Linux's bss, 0x1300000, 4,        0x81600000"
    })
    void anInitrdGoesWhereNothingElseIs(String name, long linuxSize, int size, long address) throws BootException {
        ByteBuffer linux = ByteBuffer.allocate(64).order(ByteOrder.LITTLE_ENDIAN);
        linux.putLong(16, linuxSize).put(56, "RSC\5".getBytes(StandardCharsets.US_ASCII));
        Guest.File initrd = new Guest.File("initrd", Arrays.copyOf(RAW.bytes(), size));

        Machine machine = board().memory(32 << 20)
                .boot(Guest.kernel(new Guest.File("Image", linux.array())).withInitrd(initrd));

        assertThat(machine.ram().load(address, 4)).as(name).isEqualTo(0x0403_0201);
        assertThat(machine.hart().register(Reg.A1)).isGreaterThanOrEqualTo(address + size);
    }

    private static Guest.File elf(long virtual, long physical) {
        return new Guest.File("kernel", ElfBuilder.build(virtual, physical, new byte[4], List.of()));
    }
}
