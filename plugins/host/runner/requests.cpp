#include "plugins/host/runner/call.h"

#include <array>
#include <charconv>

using namespace gyxel;
using namespace gyxel::runner;

namespace {

std::string resultName(const GyxelRequest& request, int index) {
    return "result " + std::to_string(index) + " of " + request.operatorId;
}

wire::Handle resultHandle(const GyxelRequest& request, int index) {
    if (index < 0 || index >= std::ssize(request.results))
        fail("there is no " + resultName(request, index) + "; run the request first, and count its results from 0");
    return request.results[index];
}

} // namespace

GyxelRequest* gyxel_request(GyxelCall* call, const char* operator_id) {
    return &call->requests.emplace_back(GyxelRequest{call, std::string(textOf(operator_id))});
}

void gyxel_pass_image(GyxelRequest* request, const GyxelImage* image) {
    request->inputs.push_back(image ? mapped(image).handle : wire::noHandle);
}

void gyxel_pass_table(GyxelRequest* request, const GyxelTable* table) {
    request->inputs.push_back(table ? handleOf(*table) : wire::noHandle);
    if (table && table->handle == wire::noHandle)
        request->tables.push_back(request->inputs.back());
}

void gyxel_pass_result(GyxelRequest* request, const GyxelRequest* earlier, int32_t index) {
    request->inputs.push_back(resultHandle(*earlier, index));
}

void gyxel_pass_number(GyxelRequest* request, const char* parameter, double value) {
    std::array<char, 32> text{};
    std::to_chars(text.data(), &text.back(), value);
    gyxel_pass_text(request, parameter, text.data());
}

void gyxel_pass_text(GyxelRequest* request, const char* parameter, const char* value) {
    request->arguments[std::string(textOf(parameter))] = textOf(value);
}

const char* gyxel_try(GyxelRequest* request) {
    wire::Writer message(wire::Ask::Invoke);
    message.text(request->operatorId).integer(request->inputs.size());
    for (const wire::Handle input : request->inputs)
        message.integer(input);
    message.integer(request->arguments.size());
    for (const auto& [name, text] : request->arguments)
        message.text(name).text(text);

    wire::Reader answer = ask(message);
    request->error = answer.text();
    request->results.resize(answer.count());
    for (wire::Handle& result : request->results)
        result = answer.integer();
    return request->error.empty() ? nullptr : request->error.c_str();
}

void gyxel_run(GyxelRequest* request) {
    if (const char* error = gyxel_try(request))
        fail(error);
}

const GyxelImage* gyxel_result_image(GyxelRequest* request, int32_t index) {
    return request->call->fetchImage(resultHandle(*request, index), resultName(*request, index));
}

const GyxelTable* gyxel_result_table(GyxelRequest* request, int32_t index) {
    return request->call->fetchTable(resultHandle(*request, index), resultName(*request, index));
}

void gyxel_release_results(GyxelRequest* request) {
    for (auto* handles : {&request->results, &request->tables}) {
        for (const wire::Handle handle : *handles)
            request->call->release(handle);
        handles->clear();
    }
}
