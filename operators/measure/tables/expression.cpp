#include "operators/measure/tables/expression.h"

#include "core/base/error.h"
#include "core/base/shared_library.h"

#include <muParserDLL.h>

#include <cmath>

namespace gyxel::measure {
namespace {

struct Muparser {
    SharedLibrary library{"libmuparser.so.2", "computes formulas", "libmuparser2v5"};
    decltype(&mupCreate) create = library.find<decltype(mupCreate)>("mupCreate");
    decltype(&mupRelease) release = library.find<decltype(mupRelease)>("mupRelease");
    decltype(&mupDefineVar) defineVariable = library.find<decltype(mupDefineVar)>("mupDefineVar");
    decltype(&mupDefineFun1) defineUnary = library.find<decltype(mupDefineFun1)>("mupDefineFun1");
    decltype(&mupDefineFun3) defineTernary = library.find<decltype(mupDefineFun3)>("mupDefineFun3");
    decltype(&mupSetExpr) setExpression = library.find<decltype(mupSetExpr)>("mupSetExpr");
    decltype(&mupEval) evaluate = library.find<decltype(mupEval)>("mupEval");
    decltype(&mupError) failed = library.find<decltype(mupError)>("mupError");
};

const Muparser& muparser() {
    static const Muparser loaded;
    return loaded;
}

} // namespace

Expression::Expression(const std::string& text, std::size_t variables)
    : variables_(variables), parser_(muparser().create(muBASETYPE_FLOAT), muparser().release) {
    const Muparser& api = muparser();
    void* parser = parser_.get();
    for (std::size_t i = 0; i < variables; ++i)
        api.defineVariable(parser, ("v" + std::to_string(i)).c_str(), &variables_[i]);
    api.defineUnary(parser, "round", [](double x) { return std::round(x); }, 0);
    api.defineUnary(parser, "floor", [](double x) { return std::floor(x); }, 0);
    api.defineUnary(parser, "ceil", [](double x) { return std::ceil(x); }, 0);
    api.defineTernary(parser, "if", [](double test, double yes, double no) { return test != 0 ? yes : no; }, 0);
    api.setExpression(parser, text.c_str());
    // The text is compiled when it is first evaluated.
    api.evaluate(parser);
    if (api.failed(parser) != 0)
        throw UsageError("the formula cannot be computed; add parentheses, or compute it in several steps");
}

double Expression::evaluate() {
    return muparser().evaluate(parser_.get());
}

} // namespace gyxel::measure
