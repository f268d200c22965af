package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Core;
import dakotaraptor.vm.cpu.Gate;
import dakotaraptor.vm.cpu.JumpCache;
import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.fpu.FloatFlags;
import java.lang.invoke.MethodHandles;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Makes a hidden class of a {@link Region}, which the JVM unloads once no step refers to its one instance.
 *
 * <p>The class belongs to one hart. Its initialiser receives this object as class data, copies the hart's arrays into
 * static final fields, which the JVM's compilers treat as constants, and hands back the instance.
 */
final class RegionClass {
    static final String NAME = "dakotaraptor/vm/jit/Translated";

    /** HotSpot never compiles a longer method. */
    private static final int MAX_METHOD_BYTES = 8000;

    private static final String SELF = Type.getInternalName(RegionClass.class);
    private static final String SUPERCLASS = Type.getInternalName(CompiledRegion.class);
    private static final String CONSTRUCTOR = "(L" + SELF + ";)V";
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
    private final RawMemory memory;
    private final ClassWriter writer = new ClassWriter(0);
    private final RegionCompiler compiler;
    private @Nullable CompiledRegion instance;

    private RegionClass(Core core, Region region, RawMemory memory) {
        this.core = core;
        this.region = region;
        this.memory = memory;
        writer.visit(Opcodes.V17, Opcodes.ACC_FINAL | Opcodes.ACC_SUPER, NAME, null, SUPERCLASS, null);
        compiler =
                new RegionCompiler(region, memory, writer.visitMethod(Opcodes.ACC_PUBLIC, "run", "(JI)J", null, null));
    }

    /** The translation of {@code region}, or null if it would be too long. Any thread may call this. */
    static @Nullable CompiledRegion define(Core core, Region region, RawMemory memory) {
        return new RegionClass(core, region, memory).define();
    }

    // What the generated initialiser calls.

    @Nullable
    Object constant(String name) {
        return switch (Constant.valueOf(name)) {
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

    CompiledRegion.Outline outline() {
        return new CompiledRegion.Outline(region.root, region.members(), compiler.sharedChecks());
    }

    void deliver(CompiledRegion made) {
        instance = made;
    }

    private @Nullable CompiledRegion define() {
        if (compiler.compile() > MAX_METHOD_BYTES) {
            return null;
        }
        writeConstructor();
        writeInitialiser();
        try {
            MethodHandles.lookup().defineHiddenClassWithClassData(writer.toByteArray(), this, true);
        } catch (IllegalAccessException e) {
            throw new LinkageError("cannot define a class in this package", e);
        }
        return Objects.requireNonNull(instance);
    }

    private void writeConstructor() {
        MethodVisitor out = writer.visitMethod(0, "<init>", CONSTRUCTOR, null, null);
        out.visitVarInsn(Opcodes.ALOAD, 0);
        out.visitVarInsn(Opcodes.ALOAD, 1);
        out.visitMethodInsn(Opcodes.INVOKESPECIAL, SUPERCLASS, "<init>", CONSTRUCTOR, false);
        out.visitInsn(Opcodes.RETURN);
        out.visitMaxs(2, 2);
    }

    private void writeInitialiser() {
        MethodVisitor out = writer.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
        Code code = new Code(out);
        code.call(MethodHandles.class, "lookup", "()" + LOOKUP);
        out.visitLdcInsn("_");
        out.visitLdcInsn(Type.getObjectType(SELF));
        code.call(
                MethodHandles.class,
                "classData",
                "(" + LOOKUP + "Ljava/lang/String;Ljava/lang/Class;)Ljava/lang/Object;");
        out.visitTypeInsn(Opcodes.CHECKCAST, SELF);
        out.visitVarInsn(Opcodes.ASTORE, 0);
        for (Constant constant : Constant.values()) {
            if (constant != Constant.UNSAFE) {
                out.visitVarInsn(Opcodes.ALOAD, 0);
                out.visitLdcInsn(constant.name());
                code.callVirtual(SELF, "constant", "(Ljava/lang/String;)Ljava/lang/Object;");
                out.visitTypeInsn(
                        Opcodes.CHECKCAST, Type.getType(constant.descriptor).getInternalName());
            } else if (memory == RawMemory.UNSAFE) {
                out.visitMethodInsn(
                        Opcodes.INVOKESTATIC, RawMemory.UNSAFE_CLASS, "getUnsafe", "()" + constant.descriptor, false);
            } else {
                continue;
            }
            writer.visitField(Opcodes.ACC_STATIC | Opcodes.ACC_FINAL, constant.name(), constant.descriptor, null, null);
            out.visitFieldInsn(Opcodes.PUTSTATIC, NAME, constant.name(), constant.descriptor);
        }
        out.visitVarInsn(Opcodes.ALOAD, 0);
        out.visitTypeInsn(Opcodes.NEW, NAME);
        out.visitInsn(Opcodes.DUP);
        out.visitVarInsn(Opcodes.ALOAD, 0);
        out.visitMethodInsn(Opcodes.INVOKESPECIAL, NAME, "<init>", CONSTRUCTOR, false);
        code.callVirtual(SELF, "deliver", "(L" + SUPERCLASS + ";)V");
        out.visitInsn(Opcodes.RETURN);
        out.visitMaxs(4, 1);
    }
}
