#include "core/base/shared_library.h"
#include "tests/harness/suite.h"

using namespace gyxel;

class SharedLibraryTest : public QObject {
    Q_OBJECT

private slots:
    void findsAFunction() {
        QCOMPARE(SharedLibrary("libm.so.6", "takes roots", "libc6").find<double(double)>("sqrt")(49), 7.0);
    }

    void namesWhatIsMissingAndItsPackage() {
        GYXEL_REFUSES(SharedLibrary("libgyxel-absent.so", "reads riddles", "libriddle1"), "that reads riddles cannot");
        GYXEL_REFUSES(SharedLibrary::module("absent", "reads riddles", "Gyxel again"), "libexec/gyxel/absent.so");
        GYXEL_REFUSES(SharedLibrary("libm.so.6", "takes roots", "libc6").find<void()>("absent"), "; install libc6");
    }
};

GYXEL_SUITE(SharedLibraryTest)
#include "shared_library_test.moc"
