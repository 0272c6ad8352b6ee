/** @import { Risk } from '../protocol/types.js' */
import { notice } from './blocks.js';

export const RISK_TITLE = 'The published figures could give an answer away';

/** Nothing if there is no risk: a warning that always shows gets ignored. @param {Risk[]} [risks] */
export const riskNotice = (risks = []) => risks.length > 0 && notice('warn', RISK_TITLE, ...risks.map(risk => risk.message));
