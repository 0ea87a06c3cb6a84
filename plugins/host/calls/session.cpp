#include "plugins/host/calls/session.h"

#include "core/base/error.h"
#include "core/operator/invoke.h"
#include "plugins/host/calls/held_values.h"
#include "plugins/host/calls/outputs.h"
#include "plugins/host/process/printable.h"

#include <cmath>

namespace gyxel {
namespace {

class Session {
public:
    Session(PluginWorker& worker, Watch& watch, const Operator& declaration, Call& call, const Registry& registry)
        : worker_(worker), watch_(watch), declaration_(declaration), call_(call), registry_(registry),
          values_(worker.pixels(), firstCalibration(call.inputs())) {}

    std::vector<Value> run() {
        answer(opening());
        while (true) {
            wire::Reader message = worker_.receive(watch_);
            const auto ask = static_cast<wire::Ask>(message.integer());
            if (ask == wire::Ask::Done)
                return collectOutputs(message);
            serve(ask, message);
        }
    }

private:
    void answer(wire::Writer message) { worker_.send(message, watch_); }

    wire::Writer opening() {
        wire::Writer message;
        message.integer(call_.arguments().size());
        for (const auto& [name, argument] : call_.arguments())
            message.text(name).text(toText(argument));
        message.integer(declaration_.inputs.size());
        for (std::size_t i = 0; i < declaration_.inputs.size(); ++i)
            message.text(declaration_.inputs[i].name).integer(values_.hold(call_.inputs()[i]));
        message.integer(declaration_.outputs.size());
        for (const Port& port : declaration_.outputs)
            message.text(port.name).text(name(port.type));
        return message;
    }

    void serve(wire::Ask ask, wire::Reader& message) {
        switch (ask) {
        case wire::Ask::Fetch:
            return answer(values_.fetch(message));
        case wire::Ask::NewImage:
            return answer(values_.newImage(message));
        case wire::Ask::Calibrate:
            return values_.calibrate(message);
        case wire::Ask::NewTable:
            return answer(wire::Writer().integer(values_.hold(share(checkedTable(message.columns())))));
        case wire::Ask::Invoke:
            return answer(invokeOther(message));
        case wire::Ask::Release:
            return values_.release(message.integer());
        case wire::Ask::Progress:
            fraction_ = std::fmin(std::fmax(message.real(), 0), 1);
            return call_.progress().report(fraction_);
        case wire::Ask::Notice:
            return notices_.pass(call_, message.text());
        case wire::Ask::Fail: {
            const std::string reason = printableLine(message.text());
            throw Error(reason.empty() ? "it failed and gave no reason; read its log" : reason);
        }
        default:
            wire::refuseMessage();
        }
    }

    wire::Writer invokeOther(wire::Reader& message) {
        const std::string id = printableLine(message.text());
        std::vector<ValuePtr> inputs(message.count());
        for (ValuePtr& input : inputs)
            input = values_.value(message.integer());
        Arguments arguments;
        for (std::size_t left = message.count(); left > 0; --left) {
            const std::string name = message.text();
            arguments[name] = message.text();
        }

        Outcome outcome;
        wire::Writer reply;
        try {
            Progress step(call_.progress(), fraction_, fraction_);
            outcome = invoke(*registry_.get(id), std::move(inputs), arguments, step);
        } catch (const Error& error) {
            const std::string reason = error.what();
            return reply.text(reason.starts_with("plugin ") ? reason : id + ": " + reason).integer(0);
        }
        for (const std::string& sentence : outcome.diagnostics.notes)
            notices_.pass(call_, sentence);
        reply.text("").integer(outcome.values.size());
        for (const ValuePtr& value : outcome.values)
            reply.integer(values_.hold(value));
        return reply;
    }

    std::vector<Value> collectOutputs(wire::Reader& message) {
        std::map<std::string, wire::Handle> given;
        for (std::size_t left = message.count(); left > 0; --left) {
            const std::string name = message.text();
            given[name] = message.integer();
        }
        std::vector<Value> outputs;
        for (const Port& port : declaration_.outputs) {
            const ValuePtr value = given.contains(port.name) ? values_.value(given[port.name]) : nullptr;
            if (!value)
                throw Error("it did not give its output '" + port.name + "'; give every output that is declared");
            outputs.push_back(asDeclared(*value, port));
        }
        return outputs;
    }

    PluginWorker& worker_;
    Watch& watch_;
    const Operator& declaration_;
    Call& call_;
    const Registry& registry_;
    HeldValues values_;
    NoticeLimit notices_;
    double fraction_ = 0;
};

} // namespace

std::vector<Value> serveCall(PluginWorker& worker, Watch& watch, const Operator& declaration, Call& call,
                             const Registry& registry) {
    return Session(worker, watch, declaration, call, registry).run();
}

} // namespace gyxel
