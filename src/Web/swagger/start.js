/** @type {(options: object) => void} */
const showSwaggerUi = Reflect.get(globalThis, 'SwaggerUIBundle');

showSwaggerUi({ dom_id: '#swagger-ui', url: new URL('v1/swagger.json', location.href).href, tryItOutEnabled: true, validatorUrl: null });
