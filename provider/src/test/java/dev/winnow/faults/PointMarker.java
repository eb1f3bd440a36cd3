package dev.winnow.faults;

import static org.objectweb.asm.Opcodes.ANEWARRAY;
import static org.objectweb.asm.Opcodes.ASM9;
import static org.objectweb.asm.Opcodes.INVOKESTATIC;
import static org.objectweb.asm.Opcodes.NEW;
import static org.objectweb.asm.Opcodes.NEWARRAY;

import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Type;

/** Rewrites a method so that it tells {@link FaultThread} of each allocation and each call, just before it. */
final class PointMarker extends MethodVisitor {
    private final String method;
    private int line;
    private int pointsInMethod;

    private PointMarker(MethodVisitor next, String method) {
        super(ASM9, next);
        this.method = method;
    }

    static byte[] rewrite(byte[] classFile) {
        ClassReader reader = new ClassReader(classFile);
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        String owner = simpleName(reader.getClassName());
        ClassVisitor marker = new ClassVisitor(ASM9, writer) {
            @Override
            public MethodVisitor visitMethod(int access, String name, String type, String generic, String[] thrown) {
                MethodVisitor next = super.visitMethod(access, name, type, generic, thrown);
                return name.equals("<clinit>") ? next : new PointMarker(next, owner + "." + name);
            }
        };
        reader.accept(marker, 0);
        return writer.toByteArray();
    }

    @Override
    public void visitLineNumber(int line, Label start) {
        this.line = line;
        super.visitLineNumber(line, start);
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
        if (opcode == ANEWARRAY) {
            markAllocation("new " + simpleName(type) + "[]");
        }
        super.visitTypeInsn(opcode, type);
        if (opcode == NEW) {
            markAllocation("new " + simpleName(type)); // after it, because stack map frames refer to its offset
        }
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
        if (opcode == NEWARRAY) {
            markAllocation("new array");
        }
        super.visitIntInsn(opcode, operand);
    }

    @Override
    public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
        markAllocation("new array");
        super.visitMultiANewArrayInsn(descriptor, dimensions);
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
        String callee = simpleName(owner) + "." + name;
        if (Allocations.mayAllocate(owner, name)) {
            markAllocation(callee);
        }
        mark("beforeCall", callee);
        super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    }

    @Override
    public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
        boolean lambda = bootstrap.getOwner().endsWith("LambdaMetafactory");
        String what = lambda ? "lambda" : name;
        if (lambda ? !descriptor.startsWith("()") : descriptor.endsWith(")Ljava/lang/String;")) {
            markAllocation(what);
        }
        mark("beforeCall", what);
        super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
    }

    private void markAllocation(String what) {
        mark("beforeAllocation", what);
    }

    private void mark(String hook, String what) {
        super.visitLdcInsn(method + ":" + line + " (" + what + ", #" + ++pointsInMethod + ")");
        super.visitMethodInsn(
                INVOKESTATIC, Type.getInternalName(FaultThread.class), hook, "(Ljava/lang/String;)V", false);
    }

    private static String simpleName(String internalName) {
        return internalName.substring(internalName.lastIndexOf('/') + 1);
    }
}
