// A module for clang-tidy, which scripts/tidy builds and loads.
//
// clang-tidy 19 runs every check on all that the standard library, OpenCV and Qt declare, and then drops what it found
// there. That is most of its time. This module keeps the checks to the declarations of our own files.

#include <clang-tidy/ClangTidyCheck.h>
#include <clang-tidy/ClangTidyModule.h>
#include <clang-tidy/ClangTidyModuleRegistry.h>

namespace {

using clang::ast_matchers::MatchFinder;

class OwnCodeOnly : public clang::tidy::ClangTidyCheck {
public:
    using ClangTidyCheck::ClangTidyCheck;

    /// The unit itself is matched before anything in it is visited.
    void registerMatchers(MatchFinder* finder) override {
        finder->addMatcher(clang::ast_matchers::translationUnitDecl(), this);
    }

    void check(const MatchFinder::MatchResult& result) override {
        std::vector<clang::Decl*> own;
        // `noload_decls` leaves out the precompiled header, which holds none of our files.
        for (clang::Decl* declaration : result.Context->getTranslationUnitDecl()->noload_decls()) {
            const clang::SourceLocation place = result.SourceManager->getExpansionLoc(declaration->getLocation());
            if (place.isValid() && !result.SourceManager->isInSystemHeader(place))
                own.push_back(declaration);
        }
        result.Context->setTraversalScope(own);
    }
};

class Module : public clang::tidy::ClangTidyModule {
public:
    void addCheckFactories(clang::tidy::ClangTidyCheckFactories& factories) override {
        // Checks run in an order that depends on their names. Under this one it precedes readability-identifier-naming,
        // which otherwise walks all headers and triples the time.
        factories.registerCheck<OwnCodeOnly>("gyxel-scope");
    }
};

const clang::tidy::ClangTidyModuleRegistry::Add<Module> registration("gyxel", "Keeps checks out of system headers.");

} // namespace
