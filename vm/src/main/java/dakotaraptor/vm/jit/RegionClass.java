package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Core;
import dakotaraptor.vm.cpu.Gate;
import dakotaraptor.vm.cpu.JumpCache;
import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.fpu.FloatFlags;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Makes a hidden class of a {@link Region}, which the JVM unloads once no step refers to its one instance.
 *
 * <p>The class belongs to one hart. Its initialiser receives the hart's parts as class data, copies those that it
 * uses into static final fields, which the JVM's compilers treat as constants, and hands back the instance. The data
 * lives as long as the class, so it must not lead to the region or the bytecode.
 */
final class RegionClass {
    /** HotSpot never compiles a longer method. */
    private static final int MAX_METHOD_BYTES = 8000;

    private static final String SUPERCLASS = Type.getInternalName(CompiledRegion.class);
    private static final String RUN = "(JI)J";
    private static final String LOOKUP = Type.getDescriptor(MethodHandles.Lookup.class);

    /** The static fields of a generated class. */
    enum Constant {
        CORE(Type.getDescriptor(Core.class)),
        REGISTERS("[J"),
        MEMORY("[J"),
        FLAGS(Type.getDescriptor(FloatFlags.class)),
        JUMPS(Type.getDescriptor(JumpCache.class)),
        GATE(Type.getDescriptor(Gate.class)),
        STEPS(Type.getDescriptor(Step[].class)),
        UNSAFE("L" + RawMemory.UNSAFE_CLASS + ";");

        final String descriptor;

        Constant(String descriptor) {
            this.descriptor = descriptor;
        }
    }

    private final Core core;
    private final Region region;
    private final String name;
    private final ClassWriter writer = new ClassWriter(0);

    private RegionClass(Core core, Region region) {
        this.core = core;
        this.region = region;
        name = region.tier.className;
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, name, null, SUPERCLASS, null);
    }

    /** The translation of {@code region}, or null if it would be too long. Any thread may call this. */
    static @Nullable CompiledRegion define(Core core, Region region, RawMemory memory) {
        return new RegionClass(core, region).define(memory);
    }

    private @Nullable CompiledRegion define(RawMemory memory) {
        Code code = new Code(writer.visitMethod(Opcodes.ACC_PUBLIC, "run", RUN, null, null), name);
        RegionCompiler compiler = new RegionCompiler(region, memory, code);
        if (compiler.compile() > MAX_METHOD_BYTES) {
            return null;
        }
        List<@Nullable Object> data = new ArrayList<>();
        writeConstructor();
        writeInitialiser(code.constants, data);
        if (region.tier == Tier.QUICK) {
            writeIdleCall();
        }
        @Nullable Object[] classData = data.toArray();
        try {
            MethodHandles.lookup().defineHiddenClassWithClassData(writer.toByteArray(), classData, true);
        } catch (IllegalAccessException e) {
            throw new LinkageError("cannot define a class in this package", e);
        }
        CompiledRegion made = (CompiledRegion) Objects.requireNonNull(classData[0]);
        made.describe(region, compiler.sharedChecks());
        return made;
    }

    private void writeConstructor() {
        MethodVisitor out = writer.visitMethod(0, "<init>", "()V", null, null);
        out.visitVarInsn(Opcodes.ALOAD, 0);
        out.visitMethodInsn(Opcodes.INVOKESPECIAL, SUPERCLASS, "<init>", "()V", false);
        out.visitInsn(Opcodes.RETURN);
        out.visitMaxs(1, 1);
    }

    private void writeIdleCall() {
        MethodVisitor out = writer.visitMethod(0, "idle", RUN, null, null);
        out.visitVarInsn(Opcodes.ALOAD, 0);
        out.visitVarInsn(Opcodes.LLOAD, Code.PC);
        out.visitVarInsn(Opcodes.ILOAD, Code.DEPTH);
        out.visitMethodInsn(Opcodes.INVOKEVIRTUAL, name, "run", RUN, false);
        out.visitInsn(Opcodes.LRETURN);
        out.visitMaxs(4, 4);
    }

    private @Nullable Object valueOf(Constant constant) {
        return switch (constant) {
            case CORE -> core;
            case REGISTERS -> core.registers;
            case MEMORY -> core.memory;
            case FLAGS -> core.floatFlags;
            case JUMPS -> core.jumps;
            case GATE -> region.gate;
            case STEPS -> region.page.steps;
            case UNSAFE -> throw new IllegalArgumentException("the class asks the JDK for that itself");
        };
    }

    /** Adds to {@code data} what the initialiser will read. It leaves the instance in the first place. */
    private void writeInitialiser(Set<Constant> constants, List<@Nullable Object> data) {
        MethodVisitor out = writer.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
        Code code = new Code(out, name);
        code.call(MethodHandles.class, "lookup", "()" + LOOKUP);
        code.call(CompiledRegion.class, "dataOf", "(" + LOOKUP + ")[Ljava/lang/Object;");
        data.add(null);
        for (Constant constant : constants) {
            if (constant == Constant.UNSAFE) {
                out.visitMethodInsn(
                        Opcodes.INVOKESTATIC, RawMemory.UNSAFE_CLASS, "getUnsafe", "()" + constant.descriptor, false);
            } else {
                code.op(Opcodes.DUP);
                code.pushInt(data.size());
                data.add(valueOf(constant));
                code.op(Opcodes.AALOAD);
                out.visitTypeInsn(
                        Opcodes.CHECKCAST, Type.getType(constant.descriptor).getInternalName());
            }
            writer.visitField(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, constant.name(), constant.descriptor, null, null);
            out.visitFieldInsn(Opcodes.PUTSTATIC, name, constant.name(), constant.descriptor);
        }
        code.pushInt(0);
        out.visitTypeInsn(Opcodes.NEW, name);
        code.op(Opcodes.DUP);
        out.visitMethodInsn(Opcodes.INVOKESPECIAL, name, "<init>", "()V", false);
        code.op(Opcodes.AASTORE);
        code.op(Opcodes.RETURN);
        out.visitMaxs(4, 0);
    }
}
