package dakotaraptor.cli;

import picocli.CommandLine.IVersionProvider;

/** Answers {@code --version} from the jar's manifest, so that the number is written only in the poms. */
final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
        return new String[] {text()};
    }

    static String text() {
        String number = Version.class.getPackage().getImplementationVersion();
        return "dakota " + (number == null ? "(not packaged)" : number);
    }
}
