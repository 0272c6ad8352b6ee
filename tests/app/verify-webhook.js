// Says of each delivery whether its signature holds: node verify-webhook.js SECRET '[{ "headers": {}, "body": "" }]'
import { Webhook } from 'standardwebhooks';

const [secret, deliveries] = process.argv.slice(2);
for (const { body, headers } of JSON.parse(deliveries)) {
  try {
    new Webhook(secret).verify(body, headers);
    console.log('genuine');
  } catch (error) {
    console.log(error.message);
  }
}
