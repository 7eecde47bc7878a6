const csrfToken = document.querySelector("meta[name=csrf-token]").content;

SwaggerUIBundle({
  url: "/openapi.json",
  dom_id: "#api-docs",
  validatorUrl: null,
  requestInterceptor(request) {
    request.headers["X-CSRF-Token"] = csrfToken;
    return request;
  },
});
