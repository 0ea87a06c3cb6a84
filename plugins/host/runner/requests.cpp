#include "plugins/host/runner/call.h"

#include <array>
#include <charconv>

using namespace gyxel;
using namespace gyxel::runner;

namespace {

std::string resultName(const GyxelRequest& request, int index) {
    return "result " + std::to_string(index) + " of " + request.message.id;
}

wire::Handle resultHandle(const GyxelRequest& request, int index) {
    if (index < 0 || index >= std::ssize(request.results.handles))
        fail("there is no " + resultName(request, index) + "; run the request first, and count its results from 0");
    return request.results.handles[index];
}

} // namespace

GyxelRequest* gyxel_request(GyxelCall* call, const char* operator_id) {
    return &call->requests.emplace_back(GyxelRequest{call, {std::string(textOf(operator_id))}});
}

void gyxel_pass_image(GyxelRequest* request, const GyxelImage* image) {
    request->message.inputs.push_back(image ? mapped(image).handle : wire::noHandle);
}

void gyxel_pass_table(GyxelRequest* request, const GyxelTable* table) {
    request->message.inputs.push_back(table ? handleOf(*table) : wire::noHandle);
    if (table && table->handle == wire::noHandle)
        request->tables.push_back(request->message.inputs.back());
}

void gyxel_pass_result(GyxelRequest* request, const GyxelRequest* earlier, int32_t index) {
    request->message.inputs.push_back(resultHandle(*earlier, index));
}

void gyxel_pass_number(GyxelRequest* request, const char* parameter, double value) {
    std::array<char, 32> text{};
    std::to_chars(text.data(), &text.back(), value);
    gyxel_pass_text(request, parameter, text.data());
}

void gyxel_pass_text(GyxelRequest* request, const char* parameter, const char* value) {
    request->message.arguments[std::string(textOf(parameter))] = std::string(textOf(value));
}

const char* gyxel_try(GyxelRequest* request) {
    request->results = std::get<wire::Results>(roundTrip(request->message));
    return request->results.error.empty() ? nullptr : request->results.error.c_str();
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
    for (auto* handles : {&request->results.handles, &request->tables}) {
        for (const wire::Handle handle : *handles)
            request->call->release(handle);
        handles->clear();
    }
}
