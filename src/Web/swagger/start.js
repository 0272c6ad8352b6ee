import { credential, isSignOnOffered, SIGN_ON, signOn } from '../sign-on/tab.js';

/** @type {(options: object) => { preauthorizeApiKey(scheme: string, value: string): void }} */
const showSwaggerUi = Reflect.get(globalThis, 'SwaggerUIBundle');

const ui = showSwaggerUi({
  dom_id: '#swagger-ui',
  url: new URL('v1/swagger.json', location.href).href,
  tryItOutEnabled: true,
  validatorUrl: null,
  onComplete() {
    const token = credential.read();
    if (token) ui.preauthorizeApiKey('Bearer', token);
  },
});

// Swagger UI's own OAuth flow needs a popup that can reach its opener, which this origin's headers forbid.
if (await isSignOnOffered()) {
  const button = Object.assign(document.createElement('button'), { className: 'sign-on', textContent: SIGN_ON });
  button.addEventListener('click', signOn);
  document.body.prepend(button);
}
