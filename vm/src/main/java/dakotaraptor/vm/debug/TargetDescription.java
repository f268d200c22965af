package dakotaraptor.vm.debug;

import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import java.util.List;
import java.util.Map;

/** The XML documents that gdb asks for: which registers there are, and which threads. */
final class TargetDescription {
    private TargetDescription() {}

    /**
     * It names no OS ABI. Left to assume Linux, gdb would step by planting a breakpoint on the next instruction, and so
     * never follow an {@code ecall} into the kernel.
     */
    static String registers(Registers registers) {
        StringBuilder xml = new StringBuilder("<?xml version=\"1.0\"?><!DOCTYPE target SYSTEM \"gdb-target.dtd\">")
                .append("<target version=\"1.0\"><architecture>riscv:rv64</architecture><osabi>none</osabi>");
        xml.append("<feature name=\"org.gnu.gdb.riscv.cpu\">");
        for (int i = 0; i < Reg.COUNT; i++) {
            register(xml, Reg.name(i), i, "int");
        }
        register(xml, "pc", Registers.PC, "code_ptr");
        xml.append("</feature><feature name=\"org.gnu.gdb.riscv.fpu\">");
        for (int i = 0; i < Reg.COUNT; i++) {
            register(xml, Reg.floatName(i), Registers.F0 + i, "ieee_double");
        }
        csrs(xml, registers, Csr.FFLAGS, Csr.FCSR + 1);
        xml.append("</feature><feature name=\"org.gnu.gdb.riscv.csr\">");
        csrs(xml, registers, Csr.FCSR + 1, Csr.COUNT);
        xml.append("</feature><feature name=\"org.gnu.gdb.riscv.virtual\">");
        register(xml, "priv", Registers.PRIVILEGE, "int");
        return xml.append("</feature></target>").toString();
    }

    static String threads(List<GuestThread> threads) {
        StringBuilder xml = new StringBuilder("<?xml version=\"1.0\"?><threads>");
        for (GuestThread thread : threads) {
            xml.append("<thread id=\"%x\" name=\"%s\">%s</thread>"
                    .formatted(thread.id(), escape(thread.name()), escape(thread.state())));
        }
        return xml.append("</threads>").toString();
    }

    private static void csrs(StringBuilder xml, Registers registers, int from, int to) {
        for (int csr = from; csr < to; csr++) {
            String name = registers.exists(Registers.CSR0 + csr) ? Csr.name(csr) : null;
            if (name != null) {
                register(xml, name, Registers.CSR0 + csr, "int");
            }
        }
    }

    /** gdb adds what it is told here to the address that each section has in the file. */
    static String libraries(Map<String, Integer> libraries) {
        StringBuilder xml = new StringBuilder("<library-list>");
        libraries.forEach((file, sections) -> {
            xml.append("<library name=\"").append(escape(file)).append("\">");
            xml.append("<section address=\"0\"/>".repeat(sections)).append("</library>");
        });
        return xml.append("</library-list>").toString();
    }

    /** A function that the user calls from gdb should not have the time and the kernel's CSRs put back after it. */
    private static void register(StringBuilder xml, String name, int number, String type) {
        xml.append("<reg name=\"%s\" bitsize=\"64\" regnum=\"%s\" type=\"%s\" save-restore=\"%s\"/>"
                .formatted(name, number, type, number <= Registers.CSR0 + Csr.FCSR ? "yes" : "no"));
    }

    /** Guests choose their own names, so nothing in them may be markup or a control character. */
    private static String escape(String text) {
        StringBuilder escaped = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' || c > '~') {
                escaped.append('?');
            } else if ("<>&\"".indexOf(c) >= 0) {
                escaped.append("&#").append((int) c).append(';');
            } else {
                escaped.append(c);
            }
        }
        return escaped.toString();
    }
}
